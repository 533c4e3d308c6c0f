import type {Scratch} from '../byte-source.js';
import {wideWord} from '../fields.js';
import {EM_MIPS, SHF_ALLOC, SHT_REL, SHT_RELA} from './constants.js';
import type {ElfFile} from './elf-file.js';
import {SectionReader} from './section-reader.js';
import type {SectionTable} from './section-table.js';

export const holdsRelocations = (type: number): boolean => type === SHT_RELA || type === SHT_REL;

/** For each section, the section that holds its relocations, or 0. */
export function findRelocationSections(sections: SectionTable): Int32Array {
	const holders = new Int32Array(sections.count);
	for (let index = 1; index < sections.count; index++) {
		if (holdsRelocations(sections.type(index))) holders[sections.checked(sections.info(index))] = index;
	}
	return holders;
}

/** Whether a section holds relocations for a part of the program's image, unlike those for debug info. */
export function relocatesImage(sections: SectionTable, index: number): boolean {
	if (!holdsRelocations(sections.type(index))) return false;
	return (sections.flags(sections.checked(sections.info(index))) & SHF_ALLOC) !== 0;
}

const readAhead = 64 << 10;

/** For a pass from the first section to the last. */
export const relocationReader = (file: ElfFile, scratch?: Scratch): SectionReader =>
	new SectionReader(file, 'the relocations', readAhead, scratch);

/** For sections that are visited in any order. Those for the image are read together, unless they are scattered. */
export function imageRelocationReader(file: ElfFile, sections: SectionTable): SectionReader {
	let [start, end, total] = [Number.POSITIVE_INFINITY, 0, 0];
	for (let index = 1; index < sections.count; index++) {
		if (!relocatesImage(sections, index)) continue;
		start = Math.min(start, sections.offset(index));
		end = Math.max(end, sections.offset(index) + sections.size(index));
		total += sections.size(index);
	}
	const reader = new SectionReader(file, 'the relocations', 0);
	if (total > 0 && end - start <= 4 * total + readAhead) reader.seek(start, end - start);
	return reader;
}

/** The entries of one relocation section at a time, read in place. */
export class Relocations {
	count = 0;
	/** Otherwise each addend is stored in the place that is relocated. */
	hasAddends = true;
	private words: Int32Array;
	private start = 0;
	/** An entry's size and the place of its symbol, in words. */
	private stride = 0;
	private readonly symbolAt: number;
	private readonly symbolShift: number;
	private readonly isMips: boolean;

	constructor(
		private readonly file: ElfFile,
		private readonly reader = relocationReader(file),
	) {
		this.words = reader.words;
		// MIPS64 puts the symbol first and three one-byte types after it, whatever the byte order.
		this.isMips = file.machineCode === EM_MIPS;
		this.symbolAt = !file.is64 ? 1 : !file.little || this.isMips ? 2 : 3;
		this.symbolShift = file.is64 ? 0 : 8;
	}

	/** Moves to a section, or to a part of it that starts with an entry. */
	open(sections: SectionTable, index: number, skipped = 0, size = sections.size(index)): this {
		this.hasAddends = sections.type(index) === SHT_RELA;
		this.stride = (this.file.is64 ? 2 : 1) * (this.hasAddends ? 3 : 2);
		this.start = this.reader.seek(sections.offset(index) + skipped, size);
		this.words = this.reader.words;
		this.count = Math.floor(size / (this.stride * 4));
		return this;
	}

	offset(index: number): number {
		return wideWord(this.words, this.start + index * this.stride, this.file);
	}

	symbol(index: number, symbolCount: number): number {
		const symbol = this.words[this.start + index * this.stride + this.symbolAt]! >>> this.symbolShift;
		if (symbol >= symbolCount) throw this.file.malformed(`a relocation names symbol ${symbol}, which is not there`);
		return symbol;
	}

	/** The first entry from `first` on whose symbol is marked, or is past the marks; else `count`. */
	nextMarked(marks: Uint8Array, first: number): number {
		const {words, stride, symbolShift, count} = this;
		const start = this.start + this.symbolAt;
		for (let index = first; index < count; index++) {
			const symbol = words[start + index * stride]! >>> symbolShift;
			if (symbol >= marks.length || marks[symbol] !== 0) return index;
		}
		return count;
	}

	type(index: number): number {
		const at = this.start + index * this.stride;
		if (!this.file.is64) return this.words[at + 1]! & 0xff;
		if (!this.isMips) return this.words[at + 5 - this.symbolAt]! >>> 0;
		return this.file.little ? this.words[at + 3]! >>> 24 : this.words[at + 3]! & 0xff;
	}

	/** Only with `hasAddends`. An addend is an offset within one section, so 32 bits hold it. */
	addend(index: number): number {
		return this.words[this.start + index * this.stride + (!this.file.is64 ? 2 : this.file.little ? 4 : 5)]!;
	}
}
