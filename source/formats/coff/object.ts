import {unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {decodeText} from '../../support/text.js';
import type {ByteSource} from '../byte-source.js';
import {DebugInfo} from '../dwarf/debug-info.js';
import type {InputFile} from '../input-file.js';
import type {CodeGraph} from '../lto/code-graph.js';
import type {Module, SectionGraph, SourceLine} from '../module.js';
import type {SymbolRow, SymbolTable} from '../symbol-table.js';
import {CodeView} from './codeview.js';
import {coffDebugSections} from './debug-sections.js';
import {readCodeGraph, readIntermediateSymbols} from './gcc-lto.js';
import {CoffGraph} from './graph.js';
import type {CoffHeader} from './header.js';
import {dllBehind} from './long-import.js';
import {isExternal, readDefinitions, readExternals, readFileNames} from './symbols.js';
import {CoffTables, SectionFlag} from './tables.js';
import {splitWindowsWords} from './words.js';

export class CoffObject implements Module {
	readonly platform = 'coff';
	readonly kind = 'object';
	readonly path: string;
	readonly member: string | undefined;
	readonly machine: string;
	readonly format: string;
	readonly symbols: SymbolTable;
	readonly lto: 'gcc' | undefined;
	readonly symbolsWithoutPlugin: SymbolTable | undefined;
	private readonly tables: CoffTables;
	private words: readonly string[] | undefined;
	private sectionGraph: SectionGraph | undefined;
	private intermediateGraph: CodeGraph | undefined;
	private lines: CodeView | DebugInfo | undefined;

	constructor(
		source: ByteSource,
		header: CoffHeader,
		private readonly open: (source: ByteSource) => InputFile,
	) {
		this.path = source.path;
		this.member = source.member;
		this.machine = header.machine;
		this.format = header.big ? 'coff-bigobj' : 'coff';
		this.tables = new CoffTables(source, header);
		const externals = readExternals(this.tables);
		const intermediate = readIntermediateSymbols(this.tables, externals);
		this.symbols = intermediate ?? externals;
		this.lto = intermediate && 'gcc';
		this.symbolsWithoutPlugin = intermediate && externals;
	}

	get directives(): readonly string[] {
		this.words ??= unlessDamaged(() => this.readDirectives()) ?? [];
		return this.words;
	}

	get importedFrom(): string | undefined {
		return this.member === undefined ? undefined : unlessDamaged(() => dllBehind(this, this.open));
	}

	locals(): SymbolRow[] {
		return readDefinitions(this.tables, record => !isExternal(this.tables, record));
	}

	/** Intermediate code has no sections or relocations to speak of. */
	get graph(): (() => SectionGraph) | undefined {
		return this.lto ? undefined : () => (this.sectionGraph ??= new CoffGraph(this.tables));
	}

	codeGraph(): CodeGraph | undefined {
		this.intermediateGraph ??= this.lto && readCodeGraph(this.tables);
		return this.intermediateGraph;
	}

	sourceFiles(): string[] {
		const described = this.debugInfo().sourceFiles();
		return unique(described.length > 0 ? described : readFileNames(this.tables));
	}

	lineAt(section: number, offset: number): SourceLine | undefined {
		return this.debugInfo().lineAt(section, offset);
	}

	private debugInfo(): CodeView | DebugInfo {
		const {tables} = this;
		const hasCodeView = (): boolean => tables.sectionsNamed(name => name === '.debug$S').length > 0;
		this.lines ??= hasCodeView() ? new CodeView(tables) : new DebugInfo(() => coffDebugSections(tables));
		return this.lines;
	}

	private readDirectives(): string[] {
		const words: string[] = [];
		for (let index = 0; index < this.tables.sectionCount; index++) {
			if (this.tables.sectionFlags(index) & SectionFlag.comdat) continue;
			if (this.tables.sectionName(index) !== '.drectve') continue;
			for (const word of splitWindowsWords(decodeText(this.tables.contents(index)))) words.push(word);
		}
		return words;
	}
}
