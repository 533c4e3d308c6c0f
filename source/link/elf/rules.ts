import type {InputFile} from '../../formats/input-file.js';
import type {NameId} from '../../formats/name-pool.js';
import type {LoadedModule, ResolvedInput} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import type {Gatherer} from './gather.js';

/** An object, shared library or archive that was found and read, with scripts replaced by what they name. */
export interface Entry {
	resolved: ResolvedInput;
	file: Extract<InputFile, {kind: 'module' | 'archive'}>;
}

/** Where one ELF linker differs from the others. */
export interface ElfRules extends FileRules, SymbolRules, GarbageRules, ErrorRules {
	title: string;
	/** An archive serves only the references that come before it. */
	orderMatters: boolean;
	/** Decides which modules take part, and loads them. `gatherer` can add to the entries. */
	select(link: ElfLink, entries: Entry[], gatherer: Gatherer): Promise<void>;
}

/** Which files the linker takes. */
interface FileRules {
	/** `-l` passes over a library for another machine. */
	skipsIncompatible: boolean;
	acceptsEmptyFiles: boolean;
	/** It links COFF objects for the same processor into ELF output. */
	acceptsCoff?: boolean;
	/** Under `--whole-archive`, a member that is no object is passed over without an error. */
	skipsOtherMembers?: boolean;
	/** 'built-in' reads LLVM bitcode and ignores plug-ins. */
	lto: 'plug-in' | 'built-in';
	/** It stops at a GCC LTO object that it has no plug-in for. Others take it for empty. */
	refusesUncompiled?: boolean;
	/** Once intermediate code is compiled, the libraries after the first such module are searched again. */
	searchesAgainAfterLto?: boolean;
}

/** How references meet definitions. */
interface SymbolRules {
	/** Whether a name with this mix of `Want`s counts as strongly referenced. */
	isStrong(wants: number): boolean;
	/** The symbols that it defines when nothing else does. */
	ownSymbols(link: ElfLink): string[];
	/** A tentative definition loads a member that has a real one. */
	commonLoadsMembers: boolean;
	/** A shared library's variable replaces a tentative definition. */
	sharedReplacesCommon?: boolean;
	/** A shared library's definition takes a hidden reference, which is then an error. Others go on searching. */
	bindsHiddenToShared?: boolean;
	/** `--wrap` also redirects the references of shared libraries. */
	wrapsShared: boolean;
	/** `--defsym` takes effect after the inputs are read, so its name can still load a member. */
	definesDefsymsLate?: boolean;
}

/** What `--gc-sections` keeps. */
interface GarbageRules {
	/** What keeps a section whose name is a C identifier from being collected as garbage. */
	keepsNamedSections: 'always' | 'when-bounds-are-used' | 'never';
	/** Which exception tables survive garbage collection when their functions do not. */
	keepsExceptionTables?: 'all' | 'outside-groups';
	/** Garbage collection also removes sections outside the image, and debug info with the last code of its module. */
	collectsUnallocated?: boolean;
}

/** What counts as an error. */
interface ErrorRules {
	/** Whether a shared library's own undefined symbol is an error, in a link that checks them. */
	reportsForShared(link: ElfLink, library: LoadedModule, name: NameId, version: string | undefined): boolean;
	/** Whether it is an error that a shared library refers to a definition that the output keeps hidden. */
	reportsHidden(link: ElfLink, library: LoadedModule, survivesCollection: boolean): boolean;
	/** Whether an object's undefined symbol is forgiven for a reason of this linker's own. */
	forgives?(link: ElfLink, name: NameId): boolean;
	/** A weak reference is no error even if another module's reference to the name is strong. */
	judgesEachReference?: boolean;
	/** A reference from debug info or another section outside the image is an error too. */
	checksUnallocated: boolean;
	/** An undefined hidden symbol is an error even if no relocation uses it. */
	checksUnusedHidden?: boolean;
	/** By default, a version script may name a symbol that is not defined. */
	allowsUndefinedVersion: boolean;
	/** It gives up after duplicate symbols, and lists no undefined ones. */
	stopsAtDuplicates: boolean;
	/** A second definition is no error if garbage collection removes it. */
	excusesDeadDuplicates?: boolean;
}
