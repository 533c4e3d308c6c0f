import {shownPath} from '../support/paths.js';
import type {Scratch} from './byte-source.js';
import type {CodeGraph} from './lto/code-graph.js';
import type {NameId} from './name-pool.js';
import type {SymbolRow, SymbolTable} from './symbol-table.js';

/** The family of linkers that takes a file. Bitcode belongs to the platform of its target. */
export type Platform = 'elf' | 'coff' | 'macho' | 'ecoff' | 'omf';

/** Decides which files link together, and how a C name is decorated. */
export interface Architecture {
	readonly platform: Platform;
	/**
	 * 'x86_64', 'i386', 'aarch64' ('arm64' for COFF and Mach-O), 'arm', 'i8086' and so on. Machines that cannot
	 * be linked together have different names ('ppc64', 'ppc64le'). 'any' suits every machine of the platform.
	 */
	readonly machine: string;
	/** Mach-O: the operating systems that it is for, such as 'macos' and 'ios-simulator'. None suits all. */
	readonly systems?: readonly string[];
}

/** An object, shared library or program. Methods read on demand, and throw `InputError` on damage. */
export interface Module extends Architecture {
	/** Absolute. For a member, the archive's path. */
	readonly path: string;
	readonly member?: string;
	/** For people: 'elf64', 'coff', 'coff-import', 'pe', 'macho', 'tbd', 'bitcode' and so on. */
	readonly format: string;
	readonly kind: 'object' | 'shared' | 'executable';
	/** Holds a compiler's intermediate code. A fat GCC object has machine code too. */
	readonly lto?: 'gcc' | 'gcc-fat' | 'llvm' | 'msvc';
	/** What a linker sees: of a shared library, its exports and imports; of an LTO object, its own table. */
	readonly symbols: SymbolTable;
	/** Of a GCC LTO object, what a linker without GCC's plug-in sees. */
	readonly symbolsWithoutPlugin?: SymbolTable;
	readonly dynamic?: DynamicInfo;
	/** Linker options that the module carries, as words: `/DEFAULTLIB:libcmt`, or `-framework`, `Cocoa`. */
	readonly directives?: readonly string[];
	/** ELF: the libraries that `#pragma comment(lib)` names. Only lld looks for them. */
	readonly dependentLibraries?: readonly string[];
	/** Of an import library's member, the DLL that it stands for. */
	readonly importedFrom?: string;
	/** Definitions that other modules cannot use: statics, and what a shared library keeps hidden. */
	locals(): SymbolRow[];
	/** With `scratch`, the graph may last only until that is used again. */
	graph?(scratch?: Scratch): SectionGraph;
	/** Of an ELF object, the most demanding output that its relocations allow. Known for x86-64 and AArch64. */
	relocatability?(): Relocatability;
	/** Of intermediate code, if the compiler's layout is known. */
	codeGraph?(): CodeGraph | undefined;
	/** The variables of shared libraries that a program holds copies of. They are listed as its own definitions. */
	copiedNames?(): NameId[];
	/** The sources it was compiled from: absolute if debug info tells, else as the compiler recorded them. */
	sourceFiles?(): string[];
	lineAt?(section: number, offset: number): SourceLine | undefined;
	/** The string table behind `symbols`. A search can pass over the module if a name is not in these bytes. */
	nameBytes?(): Buffer;
}

/** Code for a shared library (`-fPIC`) suits any output; 'pie' code, any program; 'fixed' code needs `-no-pie`. */
export type Relocatability = 'shared' | 'pie' | 'fixed';

export interface SourceLine {
	/** Absolute where known. */
	file: string;
	line: number;
}

export interface DynamicInfo {
	/** The soname, install name or DLL name. */
	readonly name?: string;
	readonly needed: readonly string[];
	readonly rpath: readonly string[];
	readonly runpath: readonly string[];
	readonly definedVersions?: readonly string[];
	readonly neededVersions?: readonly {library: string; version: string; weak: boolean}[];
	readonly interpreter?: string;
	/** Mach-O: install names of the libraries whose exports count as this one's. */
	readonly reexports?: readonly string[];
	/** Mach-O: re-exported libraries that are described in the same .tbd file. */
	readonly inlined?: readonly Module[];
}

export interface Section {
	readonly name: string;
	readonly size: number;
	/** Part of the program's image, unlike debug info. */
	readonly allocated: boolean;
	readonly executable: boolean;
	/** Its type or flags keep it from being collected as garbage. */
	readonly retained: boolean;
	/** The signature of its COMDAT group. */
	readonly group?: NameId;
	/** The section that it lives and dies with. */
	readonly follows?: number;
}

/**
 * A relocation at `offset` points either at a row of the module's `symbols`, or (with `symbol` -1) at a place
 * in one of its own sections. Returning true ends the visit.
 */
export type RelocationVisitor = (offset: number, symbol: number, toSection: number, toOffset: number) => unknown;

/** A relocation that points at a row of the module's `symbols`. Returning true ends the visit. */
export type UseVisitor = (section: number, offset: number, row: number) => unknown;

/** A module's sections, and the relocations that tie them to symbols. */
export interface SectionGraph {
	readonly count: number;
	section(index: number): Section;
	contents(index: number): Buffer;
	relocations(section: number, visit: RelocationVisitor): void;
	/** A format's own, quicker way to do `visitUses`. */
	usesOf?(rows: Uint8Array, visit: UseVisitor, allocatedOnly: boolean): void;
	/** The raw name of the function or variable, local or not, that covers a place. */
	ownerAt(section: number, offset: number): string | undefined;
}

/** Visits the relocations that point at the marked rows, section by section. Visits cannot be nested. */
export function visitUses(graph: SectionGraph, rows: Uint8Array, visit: UseVisitor, allocatedOnly = false): void {
	if (graph.usesOf) {
		graph.usesOf(rows, visit, allocatedOnly);
		return;
	}
	let isDone = false;
	for (let section = 0; section < graph.count && !isDone; section++) {
		if (allocatedOnly && !graph.section(section).allocated) continue;
		graph.relocations(section, (offset, row) => {
			isDone = rows[row] === 1 && visit(section, offset, row) === true;
			return isDone;
		});
	}
}

/** `main.o`, `libutil.a(sum.o)`. */
export function moduleLabel(module: Pick<Module, 'path' | 'member'>, cwd: string): string {
	return memberLabel(shownPath(module.path, cwd), module.member);
}

export const memberLabel = (file: string, member: string | undefined): string =>
	member === undefined ? file : `${file}(${member})`;

export function suits(file: Architecture, link: Architecture): boolean {
	const sameMachine = file.machine === link.machine || file.machine === 'any' || link.machine === 'any';
	const sameSystem =
		!file.systems?.length || !link.systems?.length || file.systems.some(system => link.systems?.includes(system));
	return file.platform === link.platform && sameMachine && sameSystem;
}
