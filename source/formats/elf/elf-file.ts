import type {ByteSource, Scratch} from '../byte-source.js';
import {type Encoding, Fields, wordsOf} from '../fields.js';
import {endOfName} from '../name-pool.js';
import {SHN_XINDEX} from './constants.js';
import {machineName} from './machines.js';
import {SectionTable} from './section-table.js';

/** A part of a file. */
export interface Extent {
	readonly offset: number;
	readonly size: number;
}

export interface Segment extends Extent {
	readonly type: number;
	readonly address: number;
}

/** An ELF header, and the reads that it leads to. It holds none of the file's bytes. */
export class ElfFile implements Encoding {
	readonly is64: boolean;
	readonly little: boolean;
	readonly type: number;
	readonly machineCode: number;
	readonly machine: string;
	readonly sectionCount: number;
	/** The section that holds the sections' names. */
	readonly sectionNames: number;
	private readonly sectionsAt: number;
	private readonly segmentsAt: number;
	private readonly segmentCount: number;

	constructor(
		readonly source: ByteSource,
		head: Buffer,
	) {
		this.is64 = head[4] === 2;
		this.little = head[5] === 1;
		source.checkRange(0, this.is64 ? 64 : 52, 'the ELF header');
		if (!this.is64 && head[4] !== 1) throw this.malformed(`unknown ELF class ${head[4]}`);
		if (!this.little && head[5] !== 2) throw this.malformed(`unknown ELF byte order ${head[5]}`);

		const header = new Fields(head, this);
		const flagsAt = this.is64 ? 48 : 36;
		this.type = header.u16(16);
		this.machineCode = header.u16(18);
		this.machine = machineName(this.machineCode, header.u32(flagsAt), this);
		this.segmentsAt = header.word(this.is64 ? 32 : 28);
		this.sectionsAt = header.word(this.is64 ? 40 : 32);
		this.segmentCount = header.u16(flagsAt + 8);
		this.sectionCount = this.sectionsAt === 0 ? 0 : header.u16(flagsAt + 12);
		this.sectionNames = header.u16(flagsAt + 14);
		if (this.sectionsAt === 0) return;

		const entrySize = header.u16(flagsAt + 10);
		if (entrySize !== (this.is64 ? 64 : 40)) throw this.malformed(`section headers of ${entrySize} bytes`);
		// Numbers too large for the header's 16 bits are kept in the unused first section header.
		if (this.sectionCount === 0 || this.sectionNames === SHN_XINDEX) {
			const first = this.readSections(1);
			this.sectionCount ||= first.size(0);
			if (this.sectionNames === SHN_XINDEX) this.sectionNames = first.link(0);
		}
	}

	/** With `scratch`, the result lasts until that is used again. */
	sections(scratch?: Scratch): SectionTable {
		return this.readSections(this.sectionCount, scratch);
	}

	segments(): Segment[] {
		const {is64, segmentCount} = this;
		const entrySize = is64 ? 56 : 32;
		const table = this.fields({offset: this.segmentsAt, size: segmentCount * entrySize}, 'the segment table');
		return Array.from({length: segmentCount}, (_, index) => {
			const at = index * entrySize;
			return {
				type: table.u32(at),
				offset: table.word(at + (is64 ? 8 : 4)),
				address: table.word(at + (is64 ? 16 : 8)),
				size: table.word(at + (is64 ? 32 : 16)),
			};
		});
	}

	bytes({offset, size}: Extent, what: string, scratch?: Scratch): Buffer {
		return scratch ? this.source.borrow(scratch, offset, size, what) : this.source.read(offset, size, what);
	}

	fields(extent: Extent, what: string, scratch?: Scratch): Fields {
		return new Fields(this.bytes(extent, what, scratch), this);
	}

	words(extent: Extent, what: string, scratch?: Scratch): Int32Array {
		return wordsOf(this.bytes(extent, what, scratch), this);
	}

	/** Where the name at `start` of a string table ends. */
	endOfString(strings: Buffer, start: number): number {
		if (start > strings.length) throw this.nameOutside();
		return endOfName(strings, start);
	}

	nameOutside(): Error {
		return this.malformed('a name lies outside its string table');
	}

	stringAt(strings: Buffer, start: number): string {
		return strings.toString('utf8', start, this.endOfString(strings, start));
	}

	malformed(reason: string): Error {
		return this.source.error('malformed', `damaged ELF file: ${reason}`);
	}

	private readSections(count: number, scratch?: Scratch): SectionTable {
		const extent = {offset: this.sectionsAt, size: count * (this.is64 ? 64 : 40)};
		return new SectionTable(this, this.words(extent, 'the section table', scratch), count);
	}
}
