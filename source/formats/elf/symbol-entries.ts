import type {Scratch} from '../byte-source.js';
import {wideWord, wordsOf} from '../fields.js';
import {internBytes, internTable, type NameId} from '../name-pool.js';
import {SymbolFlag} from '../symbol-table.js';
import * as elf from './constants.js';
import type {ElfFile, Extent} from './elf-file.js';
import type {SectionTable} from './section-table.js';

/** Where a symbol table is. */
export interface SymbolSource {
	readonly entries: Extent;
	readonly strings: Extent;
	/** Locals come first; this is the index after them. */
	readonly firstGlobal: number;
	/** Section numbers that do not fit in an entry's 16 bits. */
	readonly largeSections?: Extent;
}

export const symbolSize = (file: ElfFile): number => (file.is64 ? 24 : 16);

export function withoutVersion(name: string): string {
	const at = name.indexOf('@', 1);
	return at < 0 ? name : name.slice(0, at);
}

export function findSymbols(file: ElfFile, sections: SectionTable, type: number): SymbolSource | undefined {
	const index = sections.find(type);
	if (index < 0) return undefined;
	const entries = sections.extent(index);
	const firstGlobal = sections.info(index);
	if (entries.size % symbolSize(file) !== 0 || firstGlobal * symbolSize(file) > entries.size) {
		throw file.malformed("the symbol table's size does not fit its header");
	}
	const mayOverflow = type === elf.SHT_SYMTAB && sections.count >= elf.SHN_LORESERVE;
	const large = mayOverflow ? sections.find(elf.SHT_SYMTAB_SHNDX) : -1;
	const largeSections = large < 0 ? undefined : sections.extent(large);
	return {entries, strings: sections.linkedExtent(index), firstGlobal, largeSections};
}

const after = ({offset, size}: Extent, skipped: number): Extent => ({
	offset: offset + skipped,
	size: Math.max(0, size - skipped),
});

const entryScratch: Scratch = {};
const stringScratch: Scratch = {};

/** The entries of a symbol table, read in place. */
export class SymbolEntries {
	readonly count: number;
	private readonly words: Int32Array;
	/** An entry's size and the places of its fields, in words. */
	private readonly stride: number;
	private readonly infoAt: number;
	private readonly valueAt: number;
	private readonly largeSections: Int32Array | undefined;
	private loadedStrings: Buffer | undefined;

	/** With `globalsOnly`, index 0 is the first global, and the entries last only until the next such read. */
	constructor(
		private readonly file: ElfFile,
		private readonly source: SymbolSource,
		globalsOnly = false,
	) {
		const first = globalsOnly ? source.firstGlobal : 0;
		this.stride = file.is64 ? 6 : 4;
		this.infoAt = file.is64 ? 1 : 3;
		this.valueAt = file.is64 ? 2 : 1;
		const extent = after(source.entries, first * symbolSize(file));
		// GNU's assembler puts the names right after the entries, and then one read fetches both.
		const both = globalsOnly && source.strings.offset === extent.offset + extent.size ? source.strings.size : 0;
		const whole = {offset: extent.offset, size: extent.size + both};
		const bytes = file.bytes(whole, 'the symbol table', globalsOnly ? entryScratch : undefined);
		this.words = wordsOf(bytes, file, extent.size);
		this.count = Math.floor(extent.size / symbolSize(file));
		if (!file.little) this.words = this.withInfoInOrder();
		this.largeSections =
			source.largeSections && file.words(after(source.largeSections, first * 4), 'the extended section numbers');
		if (both > 0) this.loadedStrings = bytes.subarray(extent.size);
		else if (globalsOnly) this.loadedStrings = file.bytes(source.strings, 'the symbol names', stringScratch);
	}

	get strings(): Buffer {
		this.loadedStrings ??= this.file.bytes(this.source.strings, 'the symbol names');
		return this.loadedStrings;
	}

	nameStart(index: number): number {
		return this.words[index * this.stride]! >>> 0;
	}

	name(index: number): string {
		return this.file.stringAt(this.strings, this.nameStart(index));
	}

	nameId(index: number): NameId {
		const start = this.nameStart(index);
		return internBytes(this.strings, start, this.file.endOfString(this.strings, start));
	}

	/** `nameId` for a list of entries, and much quicker: each index is replaced with that entry's name. */
	internNames(indexes: Int32Array): void {
		const {words, stride, strings} = this;
		const limit = strings.length;
		for (let at = 0; at < indexes.length; at++) indexes[at] = Math.min(words[indexes[at]! * stride]! >>> 0, limit);
		if (!internTable(strings, indexes)) throw this.file.nameOutside();
	}

	binding(index: number): number {
		return (this.info(index) >> 4) & 15;
	}

	type(index: number): number {
		return this.info(index) & 15;
	}

	value(index: number): number {
		const value = wideWord(this.words, index * this.stride + this.valueAt, this.file);
		// The lowest bit of an ARM function's address only says that it is Thumb code.
		return this.file.machineCode === elf.EM_ARM && this.type(index) === elf.STT_FUNC ? value - (value % 2) : value;
	}

	size(index: number): number {
		return wideWord(this.words, index * this.stride + 2 * this.valueAt, this.file);
	}

	/** -1 for a symbol that is undefined, absolute or common. */
	section(index: number): number {
		const section = this.info(index) >>> 16;
		if (section === elf.SHN_UNDEF) return -1;
		return section < elf.SHN_LORESERVE && section < this.file.sectionCount ? section : this.oddSection(index, section);
	}

	private oddSection(index: number, field: number): number {
		if (field >= elf.SHN_LORESERVE && field !== elf.SHN_XINDEX) return -1;
		const large = field === elf.SHN_XINDEX ? this.largeSections?.[index] : field;
		if (large === undefined) throw this.file.malformed('the extended section numbers are missing');
		const section = large >>> 0;
		if (section < this.file.sectionCount) return section;
		// Linked files are used by address, and tools that strip them leave stale section numbers.
		if (this.file.type !== elf.ET_REL) return -1;
		throw this.file.malformed(`a symbol lies in section ${section}, but there are only ${this.file.sectionCount}`);
	}

	/** As `SymbolFlag` bits, without those that come from versions and groups. */
	flags(index: number): number {
		const info = this.info(index);
		const section = info >>> 16;
		const place = section === elf.SHN_UNDEF ? 0 : SymbolFlag.defined;
		return flagsByInfo[info & 0x3ff]! | (section < elf.SHN_LORESERVE ? place : this.placeFlags(section));
	}

	/** False for sections, files, and the markers that assemblers leave: `.L3`, or ARM's and RISC-V's `$d`. */
	isProgramName(index: number): boolean {
		const type = this.type(index);
		if (type === elf.STT_SECTION || type === elf.STT_FILE) return false;
		const start = this.nameStart(index);
		if (this.binding(index) !== elf.STB_LOCAL) return start !== 0;
		const first = this.strings[start];
		if (!first) return false;
		if (first !== 0x2e && first !== 0x24) return true;
		return !/^(\.L|\$[adt](\.|$)|\$x)/.test(this.name(index));
	}

	/** From the lowest bits up: 4 of type, 4 of binding, 8 with the visibility, 16 of section number. */
	private info(index: number): number {
		return this.words[index * this.stride + this.infoAt]!;
	}

	/** That word is three fields, which a big-endian file has in the opposite order. */
	private withInfoInOrder(): Int32Array {
		const words = this.words.slice();
		for (let at = this.infoAt; at < words.length; at += this.stride) {
			words[at] = (words[at]! >>> 24) | ((words[at]! >>> 8) & 0xff00) | (words[at]! << 16);
		}
		return words;
	}

	private placeFlags(section: number): number {
		if (section === elf.SHN_ABS) return SymbolFlag.defined | SymbolFlag.absolute;
		const machine = this.file.machineCode;
		if (machine === elf.EM_MIPS && section === elf.SHN_MIPS_SUNDEFINED) return 0;
		const isCommon =
			section === elf.SHN_COMMON ||
			(machine === elf.EM_X86_64 && section === elf.SHN_X86_64_LCOMMON) ||
			(machine === elf.EM_MIPS && section === elf.SHN_MIPS_SCOMMON);
		return isCommon ? SymbolFlag.defined | SymbolFlag.common : SymbolFlag.defined;
	}
}

function typeFlags(type: number): number {
	if (type === elf.STT_FUNC || type === elf.STT_GNU_IFUNC) return SymbolFlag.function;
	if (type === elf.STT_OBJECT || type === elf.STT_COMMON) return SymbolFlag.data;
	return type === elf.STT_TLS ? SymbolFlag.data | SymbolFlag.threadLocal : 0;
}

/** Default, internal, hidden, protected. */
const visibilityFlags = [0, SymbolFlag.hidden, SymbolFlag.hidden, SymbolFlag.protected];

const flagsByInfo = new Uint16Array(0x400);
for (let info = 0; info < flagsByInfo.length; info++) {
	const weak = ((info >> 4) & 15) === elf.STB_WEAK ? SymbolFlag.weak : 0;
	flagsByInfo[info] = typeFlags(info & 15) | weak | visibilityFlags[info >> 8]!;
}
