import {readGccLtoSymbols} from '../elf/gcc-lto.js';
import type {CodeGraph} from '../lto/code-graph.js';
import {readGccGraph} from '../lto/gcc-graph.js';
import {gccSectionsOf} from '../lto/gcc-sections.js';
import {nameOf} from '../name-pool.js';
import {SymbolFlag, type SymbolTable} from '../symbol-table.js';
import type {CoffTables} from './tables.js';

/** With -flto, GCC leaves only a marker among an object's symbols, and keeps the true ones in a section. */
export function readIntermediateSymbols(
	tables: CoffTables,
	{count, names, flags}: SymbolTable,
): SymbolTable | undefined {
	let isMarked = false;
	for (let row = 0; row < count; row++) {
		isMarked ||= (flags[row]! & SymbolFlag.common) !== 0 && nameOf(names[row]!).endsWith('__gnu_lto_slim');
	}
	if (!isMarked) return undefined;
	const sections = tables.sectionsNamed(name => name.startsWith('.gnu.lto_.symtab'));
	return readGccLtoSymbols(
		tables.source,
		sections.map(section => ({symbols: tables.contents(section)})),
	);
}

export function readCodeGraph(tables: CoffTables): CodeGraph | undefined {
	const indexes = tables.sectionsNamed(name => name.startsWith('.gnu.lto_.'));
	const readers = new Map(indexes.map(index => [tables.sectionName(index), () => tables.contents(index)]));
	const sections = gccSectionsOf(tables.source, readers);
	// The optimiser keeps whatever is marked dllexport, and the graph does not say which definitions those are.
	return sections && !sections.decls.includes('dllexport') ? readGccGraph(tables.source, sections) : undefined;
}
