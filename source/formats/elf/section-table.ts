import type {Scratch} from '../byte-source.js';
import {wideWord} from '../fields.js';
import {
	GRP_COMDAT,
	SHF_EXCLUDE,
	SHT_GROUP,
	SHT_LLVM_DEPENDENT_LIBRARIES,
	SHT_NOBITS,
	SHT_NULL,
	SHT_PROGBITS,
} from './constants.js';
import type {ElfFile, Extent} from './elf-file.js';
import {SectionReader} from './section-reader.js';

const groupScratch: Scratch = {};

/** Section headers, read in place: an object may have tens of thousands. Indexes are below `count`. */
export class SectionTable {
	/** A header's size and the places of its fields, in words. */
	private readonly stride: number;
	private readonly flagsAt: number;
	private readonly offsetAt: number;
	private readonly sizeAt: number;
	private readonly linkAt: number;
	private names: Buffer | undefined;

	constructor(
		private readonly file: ElfFile,
		private readonly words: Int32Array,
		readonly count: number,
	) {
		const {is64, little} = file;
		this.stride = is64 ? 16 : 10;
		this.flagsAt = is64 && !little ? 3 : 2;
		this.offsetAt = is64 ? 6 : 4;
		this.sizeAt = is64 ? 8 : 5;
		this.linkAt = is64 ? 10 : 6;
	}

	name(index: number): string {
		if (this.file.sectionNames === 0) return '';
		this.names ??= this.file.bytes(this.extent(this.checked(this.file.sectionNames)), 'the section names');
		return this.file.stringAt(this.names, this.words[index * this.stride]! >>> 0);
	}

	type(index: number): number {
		return this.words[index * this.stride + 1]!;
	}

	flags(index: number): number {
		return this.words[index * this.stride + this.flagsAt]!;
	}

	offset(index: number): number {
		return wideWord(this.words, index * this.stride + this.offsetAt, this.file);
	}

	size(index: number): number {
		return wideWord(this.words, index * this.stride + this.sizeAt, this.file);
	}

	link(index: number): number {
		return this.words[index * this.stride + this.linkAt]! >>> 0;
	}

	info(index: number): number {
		return this.words[index * this.stride + this.linkAt + 1]! >>> 0;
	}

	extent(index: number): Extent {
		return this.takesSpace(index) ? {offset: this.offset(index), size: this.size(index)} : {offset: 0, size: 0};
	}

	/** The extent of the section that this one's `link` names. */
	linkedExtent(index: number): Extent {
		return this.extent(this.checked(this.link(index)));
	}

	/** The first section of a type after the section `after`, or -1. */
	find(type: number, after = 0): number {
		const {words, stride, count} = this;
		for (let index = after + 1; index < count; index++) if (words[index * stride + 1] === type) return index;
		return -1;
	}

	/** The sections that are meant for the linker alone: intermediate code, and lists of libraries. Most have none. */
	forLinker(): number[] {
		const {words, stride, count, flagsAt} = this;
		const found: number[] = [];
		for (let index = 1; index < count; index++) {
			const at = index * stride;
			const type = words[at + 1];
			const isExcluded = type === SHT_PROGBITS && (words[at + flagsAt]! & SHF_EXCLUDE) !== 0;
			if (isExcluded || type === SHT_LLVM_DEPENDENT_LIBRARIES) found.push(index);
		}
		return found;
	}

	/** For an index that comes from the file. */
	checked(index: number): number {
		if (index >= this.count) throw this.file.malformed(`it refers to section ${index}, but has only ${this.count}`);
		return index;
	}

	/** A file cut short is refused whole, as a linker would refuse it. */
	checkExtents(): void {
		const {source} = this.file;
		for (let index = this.nextPast(source.size, 0); index >= 0; index = this.nextPast(source.size, index)) {
			if (this.takesSpace(index)) source.checkRange(this.offset(index), this.size(index), `section ${index}`);
		}
	}

	/** For each section, the COMDAT group section that lists it, or 0. */
	comdatGroups(): Int32Array {
		const groups = new Int32Array(this.count);
		const reader = new SectionReader(this.file, 'a section group', 8 << 10, groupScratch);
		for (let group = this.find(SHT_GROUP); group >= 0; group = this.find(SHT_GROUP, group)) {
			const size = this.size(group);
			const start = reader.seek(this.offset(group), size);
			const {words} = reader;
			if (size < 4 || (words[start]! & GRP_COMDAT) === 0) continue;
			for (let at = start + 1; at < start + (size >>> 2); at++) groups[this.checked(words[at]! >>> 0)] = group;
		}
		return groups;
	}

	/** The next section that may end past `limit`, or -1. */
	private nextPast(limit: number, after: number): number {
		const {words, stride, count} = this;
		const {is64, little} = this.file;
		const [low, high] = [is64 && !little ? 1 : 0, is64 && little ? 1 : 0];
		for (let index = after + 1; index < count; index++) {
			const offsetAt = index * stride + this.offsetAt;
			const sizeAt = index * stride + this.sizeAt;
			const isWide = is64 && (words[offsetAt + high]! | words[sizeAt + high]!) !== 0;
			if (isWide || (words[offsetAt + low]! >>> 0) + (words[sizeAt + low]! >>> 0) > limit) return index;
		}
		return -1;
	}

	private takesSpace(index: number): boolean {
		return this.type(index) !== SHT_NOBITS && this.type(index) !== SHT_NULL;
	}
}
