import {lazy} from '../../support/collections.js';
import type {ByteSource} from '../byte-source.js';
import type {DebugSection, DebugSections, Place} from '../dwarf/debug-sections.js';
import {decompress, decompressGnuStyle} from '../dwarf/decompress.js';
import {Fields} from '../fields.js';
import {
	EM_LOONGARCH,
	EM_RISCV,
	ET_REL,
	SHF_ALLOC,
	SHF_COMPRESSED,
	SHF_GROUP,
	SHT_MIPS_DWARF,
	SHT_PROGBITS,
} from './constants.js';
import type {ElfFile} from './elf-file.js';
import {findRelocationSections, Relocations} from './relocations.js';
import type {SectionTable} from './section-table.js';
import {SymbolEntries, type SymbolSource} from './symbol-entries.js';

const debugTypes = [SHT_PROGBITS, SHT_MIPS_DWARF];
const compressionMethods = [undefined, 'zlib', 'zstd'] as const;

/** Machines whose linker shortens code write a distance as two relocations: add one label, subtract another. */
const distanceTypes: Record<number, {add: number[]; subtract: number[]}> = {
	[EM_RISCV]: {add: [34, 35, 36], subtract: [38, 39, 40]},
	[EM_LOONGARCH]: {add: [48, 50, 51], subtract: [53, 55, 56]},
};

/** A whole number of entries of any size. */
const relocationChunk = 48 << 10;

export function elfDebugSections(file: ElfFile, symtab: SymbolSource | undefined): DebugSections {
	const sections = file.sections();
	const named = new Map<string, number>();
	for (let index = 1; index < sections.count; index++) {
		// A debug section in a group describes only a type or macros.
		if (sections.flags(index) & (SHF_ALLOC | SHF_GROUP) || sections.size(index) === 0) continue;
		if (debugTypes.includes(sections.type(index))) named.set(sections.name(index), index);
	}
	const holders = lazy(() => findRelocationSections(sections));
	const entries = lazy(() => new SymbolEntries(file, symtab!));
	return {
		littleEndian: file.little,
		section(name): DebugSection | undefined {
			const index = named.get(`.debug_${name}`) ?? named.get(`.zdebug_${name}`);
			if (index === undefined) return undefined;
			const data = dataOf(file, sections, index);
			const holder = file.type === ET_REL && symtab ? holders()[index]! : 0;
			if (holder === 0) return {data};
			return {data, relocate: relocator(file, sections, holder, entries(), name === 'line')};
		},
	};
}

function dataOf(file: ElfFile, sections: SectionTable, index: number): ByteSource {
	const {offset, size} = sections.extent(index);
	const stored = file.source.slice(offset, size, 'a debug section');
	if (sections.name(index).startsWith('.zdebug')) return decompressGnuStyle(stored);
	if ((sections.flags(index) & SHF_COMPRESSED) === 0) return stored;
	const headerSize = file.is64 ? 24 : 12;
	const header = new Fields(stored.read(0, headerSize, 'a compression header'), file);
	const method = compressionMethods[header.u32(0)];
	if (!method) throw file.malformed(`unknown compression method ${header.u32(0)}`);
	const packed = stored.slice(headerSize, size - headerSize, 'a compressed section');
	return decompress(packed, method, header.word(file.is64 ? 8 : 4));
}

/** Unless `readAll`, relocations are read only as far as the one wanted: .debug_info has very many, and we need few. */
function relocator(
	file: ElfFile,
	sections: SectionTable,
	holder: number,
	entries: SymbolEntries,
	readAll: boolean,
): DebugSection['relocate'] {
	const patches = new Map<number, Place & {addsToStored: boolean}>();
	const distance = distanceTypes[file.machineCode];
	const size = sections.size(holder);
	const list = new Relocations(file);
	let bytesRead = 0;

	function readChunk(): void {
		const chunk = Math.min(relocationChunk, size - bytesRead);
		list.open(sections, holder, bytesRead, chunk);
		bytesRead += chunk;
		for (let index = 0; index < list.count; index++) {
			const [at, symbol, type] = [list.offset(index), list.symbol(index, entries.count), list.type(index)];
			const value = entries.value(symbol) + (list.hasAddends ? list.addend(index) : 0);
			const sign = distance?.subtract.includes(type) ? -1 : distance?.add.includes(type) ? 1 : 0;
			if (sign === 0)
				patches.set(at, {section: entries.section(symbol), offset: value, addsToStored: !list.hasAddends});
			else patches.set(at, {section: -1, offset: (patches.get(at)?.offset ?? 0) + sign * value, addsToStored: true});
		}
	}

	return (at, stored) => {
		while (bytesRead < size && (readAll || !patches.has(at))) readChunk();
		const patch = patches.get(at);
		return patch && {section: patch.section, offset: patch.offset + (patch.addsToStored ? stored : 0)};
	};
}
