import {lazy} from '../../support/collections.js';
import type {ByteSource} from '../byte-source.js';
import {splitWindowsWords} from '../coff/words.js';

import {readLlvmGraph} from '../lto/llvm-graph.js';
import type {Module} from '../module.js';
import {internBytes} from '../name-pool.js';
import {isDefined, SymbolFlag, type SymbolRow, SymbolTableBuilder} from '../symbol-table.js';
import {damaged, readTables} from './container.js';
import {architectureOfTriple} from './triple.js';

// The layout is that of llvm/Object/IRSymtab.h: 32-bit little-endian words, with strings as an offset and a length.
const header = {symbols: 28, triple: 44, sourceFile: 52, coffOptions: 60, libraries: 68, size: 76};
const entry = {group: 16, flags: 20, size: 24};
const newestVersion = 4;

const IrFlag = {
	visibility: 3,
	undefined: 1 << 3,
	weak: 1 << 4,
	common: 1 << 5,
	threadLocal: 1 << 8,
	global: 1 << 10,
	/** LLVM's own names, such as intrinsics, which never reach an object. */
	formatSpecific: 1 << 11,
	executable: 1 << 13,
};

function flagsOf(bits: number, inGroup: boolean): number {
	let flags = [0, SymbolFlag.hidden, SymbolFlag.protected][bits & IrFlag.visibility] ?? 0;
	if (bits & IrFlag.weak) flags |= SymbolFlag.weak;
	if (bits & IrFlag.threadLocal) flags |= SymbolFlag.threadLocal;
	if (bits & IrFlag.undefined) return flags;
	if (bits & IrFlag.common) flags |= SymbolFlag.common;
	if (inGroup) flags |= SymbolFlag.comdat;
	return flags | SymbolFlag.defined | (bits & IrFlag.executable ? SymbolFlag.function : SymbolFlag.data);
}

/** Reads what a linker reads before it optimises: the symbol table, and none of the code. */
export function readBitcode(source: ByteSource): Module {
	const {symbols: table, strings} = readTables(source);
	if (table.length < header.size) throw damaged(source, 'the symbol table has no header');
	const version = table.readUInt32LE(0);
	if (version > newestVersion) {
		throw source.error(
			'foreign',
			`LLVM bitcode whose symbol table has version ${version}, which whylink does not know`,
		);
	}
	const rangeAt = (at: number): [start: number, end: number] => {
		const [start, length] = [table.readUInt32LE(at), table.readUInt32LE(at + 4)];
		if (start + length > strings.length) throw damaged(source, 'a name lies outside the string table');
		return [start, start + length];
	};
	const textAt = (at: number): string => strings.toString('utf8', ...rangeAt(at));

	const architecture = architectureOfTriple(textAt(header.triple));
	const first = table.readUInt32LE(header.symbols);
	const end = first + table.readUInt32LE(header.symbols + 4) * entry.size;
	if (end > table.length) throw damaged(source, 'the symbols run past their table');
	const symbols = new SymbolTableBuilder();
	const versions: (string | undefined)[] = [];
	const locals: SymbolRow[] = [];
	const mayHaveVersions = architecture.platform === 'elf' && strings.includes('@');
	for (let at = first; at < end; at += entry.size) {
		const bits = table.readUInt32LE(at + entry.flags);
		if (bits & IrFlag.formatSpecific) continue;
		let flags = flagsOf(bits, table.readInt32LE(at + entry.group) >= 0);
		if ((bits & IrFlag.global) === 0) {
			if (isDefined(flags)) locals.push({name: textAt(at), flags, section: -1, value: 0});
			continue;
		}
		let [nameStart, nameEnd] = rangeAt(at);
		// `.symver` in a module's assembly gives `name@V` or `name@@V`.
		const suffix = mayHaveVersions ? /(?<=.)@(@*)(.+)$/s.exec(textAt(at)) : null;
		if (suffix) {
			nameEnd = nameStart + strings.subarray(nameStart, nameEnd).indexOf('@', 1);
			versions[symbols.count] = suffix[2];
			if (!suffix[1] && isDefined(flags)) flags |= SymbolFlag.oldVersion;
		}
		symbols.add(internBytes(strings, nameStart, nameEnd), flags);
	}

	const [firstLibrary, libraries] = [table.readUInt32LE(header.libraries), table.readUInt32LE(header.libraries + 4)];
	// The first version's header ends before this list.
	const hasLibraries = version > 1 && architecture.platform === 'elf';
	if (hasLibraries && firstLibrary + libraries * 8 > table.length)
		throw damaged(source, 'the libraries run past their table');
	const sourceFile = textAt(header.sourceFile);
	const options = textAt(header.coffOptions);
	return {
		...architecture,
		path: source.path,
		member: source.member,
		format: 'bitcode',
		kind: 'object',
		lto: 'llvm',
		symbols: versions.length > 0 ? Object.assign(symbols, {versions}) : symbols,
		directives: options ? splitWindowsWords(options) : undefined,
		dependentLibraries: Array.from({length: hasLibraries ? libraries : 0}, (_, at) => textAt(firstLibrary + at * 8)),
		locals: () => locals,
		codeGraph: lazy(() => readLlvmGraph(source)),
		sourceFiles: () => (sourceFile ? [sourceFile] : []),
	};
}
