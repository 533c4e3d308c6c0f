import type {ElfLink} from './elf-link.js';

const words = (text: string): string[] => text.split(' ');

export const imageBounds = words('etext _etext edata _edata end _end __bss_start');

export const arrayBounds = ['preinit', 'init', 'fini'].flatMap(name => [
	`__${name}_array_start`,
	`__${name}_array_end`,
]);

/** What every linker defines, with any script. */
const everywhere = words('_GLOBAL_OFFSET_TABLE_ __ehdr_start _TLS_MODULE_BASE_');

const byMachine: [machine: RegExp, names: string[]][] = [
	[/^arm/, words('__exidx_start __exidx_end')],
	[/^riscv/, words('__global_pointer$ __SDATA_BEGIN__ __DATA_BEGIN__ __BSS_END__')],
	[/^ppc/, words('.TOC. _SDA_BASE_ _SDA2_BASE_ __sbss_start __sbss_end')],
	[/^mips/, words('_gp _gp_disp __gnu_local_gp _fdata _ftext _fbss __RLD_MAP _DYNAMIC_LINKING')],
	[/^(alpha|sparc|s390)/, words('_PROCEDURE_LINKAGE_TABLE_')],
];

const usesRel = /^(i386|arm|armeb|mips|mipsel)$/;

const machineOf = (link: ElfLink): string => link.architecture?.machine ?? '';

export const isFixedProgram = ({plan, options}: ElfLink): boolean => plan.outputKind === 'executable' && !options.pie;

export const isDynamic = (link: ElfLink): boolean => !isFixedProgram(link) || link.sharedLibraries.length > 0;

export function commonSymbols(link: ElfLink): string[] {
	const ofMachine = byMachine.find(([machine]) => machine.test(machineOf(link)))?.[1] ?? [];
	return [...everywhere, ...ofMachine, ...(isDynamic(link) ? ['_DYNAMIC'] : [])];
}

/** A static program's start-up code applies these relocations itself. */
export function ipltBounds(link: ElfLink): string[] {
	const kind = usesRel.test(machineOf(link)) ? 'rel' : 'rela';
	return [`__${kind}_iplt_start`, `__${kind}_iplt_end`];
}

/** What GNU ld's scripts add on ARM. */
export function armScriptSymbols(link: ElfLink): string[] {
	return /^(arm|aarch64)/.test(machineOf(link))
		? words('__bss_start__ _bss_end__ __bss_end__ __end__ __data_start')
		: [];
}

/** The section that `__start_NAME` or `__stop_NAME` marks an end of. */
export function sectionBoundedBy(symbol: string): string | undefined {
	return /^__(?:start|stop)_(\w+)$/.exec(symbol)?.[1];
}

const ofAnyLinker = new Set([
	...everywhere,
	...imageBounds,
	...arrayBounds,
	...byMachine.flatMap(([, names]) => names),
	...words('_DYNAMIC __executable_start __etext __tdata_start __GNU_EH_FRAME_HDR __dso_handle'),
]);

/** Whether some ELF linker may define this name itself. For when the linker and its options are unknown. */
export function isLinkerDefined(name: string): boolean {
	return ofAnyLinker.has(name) || /^__rela?_iplt_(start|end)$/.test(name);
}
