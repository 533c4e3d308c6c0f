import type {Scratch} from '../byte-source.js';
import {DebugInfo} from '../dwarf/debug-info.js';
import type {Module, SectionGraph, SourceLine} from '../module.js';
import type {SymbolTable} from '../symbol-table.js';
import {ET_REL} from './constants.js';
import {elfDebugSections} from './debug-sections.js';
import type {ElfFile} from './elf-file.js';
import {ElfGraph} from './graph.js';
import type {SymbolSource} from './symbol-entries.js';
import {readFileNames} from './symbols.js';

let latest: {file: ElfFile; graph: ElfGraph} | undefined;

/** What objects and linked files share. */
export abstract class ElfModule {
	readonly platform = 'elf';
	readonly path: string;
	readonly member: string | undefined;
	readonly format: Module['format'];
	readonly machine: string;
	abstract readonly symbols: SymbolTable;
	private debug: DebugInfo | undefined;

	constructor(
		protected readonly file: ElfFile,
		/** Absent in a stripped file. */
		protected readonly symtab: SymbolSource | undefined,
	) {
		this.path = file.source.path;
		this.member = file.source.member;
		this.format = file.is64 ? 'elf64' : 'elf32';
		this.machine = file.machine;
	}

	/** Only the latest graph is kept, so that a large link does not hold every module's relocations in memory. */
	graph(scratch?: Scratch): SectionGraph {
		const {file, symtab} = this;
		if (latest?.file === file) return latest.graph;
		const globalNames = file.type === ET_REL ? this.symbols.names : undefined;
		const graph = new ElfGraph(file, file.sections(scratch), symtab, globalNames);
		if (!scratch) latest = {file, graph};
		return graph;
	}

	sourceFiles(): string[] {
		const files = this.debugInfo().sourceFiles();
		return files.length > 0 || !this.symtab ? files : readFileNames(this.file, this.symtab);
	}

	lineAt(section: number, offset: number): SourceLine | undefined {
		return this.debugInfo().lineAt(this.file.type === ET_REL ? section : -1, offset);
	}

	private debugInfo(): DebugInfo {
		this.debug ??= new DebugInfo(() => elfDebugSections(this.file, this.symtab));
		return this.debug;
	}
}
