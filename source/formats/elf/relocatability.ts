import type {Relocatability} from '../module.js';
import {SymbolFlag} from '../symbol-table.js';
import type {ElfFile} from './elf-file.js';
import {Relocations, relocatesImage} from './relocations.js';
import {SymbolEntries, type SymbolSource} from './symbol-entries.js';

interface RelocationKinds {
	/** An address in fewer bits than a word, which the loader cannot adjust. */
	absolute(type: number): boolean;
	/** A distance fixed at link time, which will not do for a symbol that another library may override. */
	direct(type: number): boolean;
	/** A thread-local variable at a fixed place in the program's own block. */
	programLocal(type: number): boolean;
}

const kindsByMachine: Record<string, RelocationKinds> = {
	x86_64: {
		absolute: type => type === 10 || type === 11, // R_X86_64_32, 32S
		direct: type => type === 2, // PC32
		programLocal: type => type === 23, // TPOFF32
	},
	aarch64: {
		absolute: type => type >= 263 && type <= 269, // R_AARCH64_MOVW_UABS_*
		direct: type => type >= 274 && type <= 276, // ADR_PREL_*
		programLocal: type => (type >= 544 && type <= 559) || type === 570 || type === 571, // TLSLE_*
	},
};

const cannotBeOverridden = SymbolFlag.hidden | SymbolFlag.protected;

export function readRelocatability(file: ElfFile, symtab: SymbolSource): Relocatability {
	const kinds = kindsByMachine[file.machine];
	if (!kinds) return 'shared';
	const sections = file.sections();
	const entries = new SymbolEntries(file, symtab);
	const list = new Relocations(file);
	let allowed: Relocatability = 'shared';
	for (let section = 1; section < sections.count; section++) {
		if (!relocatesImage(sections, section)) continue;
		list.open(sections, section);
		for (let index = 0; index < list.count; index++) {
			const type = list.type(index);
			const symbol = list.symbol(index, entries.count);
			const flags = entries.flags(symbol);
			if (symbol === 0 || flags & SymbolFlag.absolute) continue;
			if (kinds.absolute(type)) return 'fixed';
			const mayBeOverridden = symbol >= symtab.firstGlobal && (flags & cannotBeOverridden) === 0;
			if (kinds.programLocal(type) || (kinds.direct(type) && mayBeOverridden)) allowed = 'pie';
		}
	}
	return allowed;
}
