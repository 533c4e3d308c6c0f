import {lazy} from '../../support/collections.js';
import type {ByteSource} from '../byte-source.js';
import {gccGraphOf} from '../lto/gcc-sections.js';
import type {Module} from '../module.js';
import {endOfName, findName, internBytes, type NameId, nameOf} from '../name-pool.js';
import {isDefined, SymbolFlag, type SymbolTable, SymbolTableBuilder} from '../symbol-table.js';
import type {ElfFile} from './elf-file.js';
import type {ElfObject} from './object.js';
import type {SectionTable} from './section-table.js';

const {defined, weak, common, hidden} = SymbolFlag;
const kindFlags = [defined, defined | weak, 0, weak, defined | common];
const visibilityFlags = [0, SymbolFlag.protected, hidden, hidden];
const typeFlags = [0, SymbolFlag.function, SymbolFlag.data];

/** A `.gnu.lto_.symtab` section, with the `.gnu.lto_.ext_symtab` in which GCC 10 and later add the types. */
export interface GccLtoTable {
	symbols: Buffer;
	types?: Buffer;
}

/** There are several tables when `ld -r` has merged objects. */
export function readGccLtoSymbols(source: ByteSource, tables: readonly GccLtoTable[]): SymbolTableBuilder {
	const result = new SymbolTableBuilder();
	const rows = new Map<NameId, number>();
	for (const {symbols, types} of tables) {
		// An entry is a name, its COMDAT group's name, a kind, a visibility, 8 bytes of size and 4 of slot number.
		for (let at = 0, index = 0; at < symbols.length; index++) {
			const nameEnd = endOfName(symbols, at);
			const groupEnd = endOfName(symbols, nameEnd + 1);
			const kind = kindFlags[symbols[groupEnd + 1] ?? -1];
			if (kind === undefined || groupEnd + 15 > symbols.length) {
				throw source.error('malformed', "GCC's table of LTO symbols is damaged");
			}
			let flags = kind | (visibilityFlags[symbols[groupEnd + 2]!] ?? 0) | (typeFlags[types?.[1 + index * 2] ?? 0] ?? 0);
			if (groupEnd > nameEnd + 1 && isDefined(flags)) flags |= SymbolFlag.comdat;
			const name = internBytes(symbols, at, nameEnd);
			const row = rows.get(name);
			if (row === undefined) rows.set(name, result.add(name, flags));
			else if (strength(flags) > strength(result.flags[row]!)) result.flags[row] = flags;
			at = groupEnd + 15;
		}
	}
	return result;
}

const strength = (flags: number): number => (isDefined(flags) ? 2 : 0) + (flags & (weak | common) ? 0 : 1);

function findLtoSections(file: ElfFile, sections: SectionTable, candidates: number[]): Map<string, () => Buffer> {
	const named = new Map<string, () => Buffer>();
	for (const index of candidates) {
		const extent = sections.extent(index);
		named.set(sections.name(index), () => file.bytes(extent, 'an LTO section'));
	}
	return named;
}

function findTables(named: Map<string, () => Buffer>): GccLtoTable[] {
	return [...named]
		.filter(([name]) => name.startsWith('.gnu.lto_.symtab'))
		.map(([name, read]) => ({symbols: read(), types: named.get(name.replace('symtab', 'ext_symtab'))?.()}));
}

/**
 * GCC leaves calls to built-ins such as `printf` out of its table, so a fat object's machine code knows more. Its rows
 * come first and keep their numbers, which makes the graph valid for the table with the plug-in and without.
 */
function mergeWithMachineCode(code: SymbolTable, intermediate: SymbolTable): SymbolTable {
	const merged = new SymbolTableBuilder();
	for (let row = 0; row < code.count; row++) {
		merged.add(code.names[row]!, code.flags[row]!, code.sections[row], code.values[row]);
	}
	const present = new Set(merged.names);
	for (let row = 0; row < intermediate.count; row++) {
		if (!present.has(intermediate.names[row]!)) merged.add(intermediate.names[row]!, intermediate.flags[row]!);
	}
	return Object.assign(merged, {versions: code.versions});
}

/** The object as a linker with GCC's plug-in sees it; unchanged if it holds no intermediate code. */
export function withGccLto(object: ElfObject, file: ElfFile, sections: SectionTable, forLinker: number[]): Module {
	const named = findLtoSections(file, sections, forLinker);
	const tables = findTables(named);
	if (tables.length === 0) return object;
	const intermediate = readGccLtoSymbols(file.source, tables);
	const isSlim = Array.from(object.symbols.names).includes(findName('__gnu_lto_slim'));
	const symbols = isSlim ? intermediate : mergeWithMachineCode(object.symbols, intermediate);
	const {platform, machine, path, member, format, kind} = object;
	const shared: Module = {
		...{platform, machine, path, member, format, kind, symbols},
		symbolsWithoutPlugin: object.symbols,
		codeGraph: lazy(() => gccGraphOf(file.source, named)),
		locals: () => object.locals(),
		sourceFiles: () => object.sourceFiles(),
		nameBytes: () => Buffer.from(`${Array.from(symbols.names, nameOf).join('\0')}\0`),
	};
	if (isSlim) return {...shared, lto: 'gcc'};
	return {
		...shared,
		lto: 'gcc-fat',
		graph: () => object.graph(),
		relocatability: () => object.relocatability(),
		lineAt: (...place) => object.lineAt(...place),
	};
}
