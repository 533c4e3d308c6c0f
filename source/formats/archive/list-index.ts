import {lazy} from '../../support/collections.js';
import type {ByteSource, Scratch} from '../byte-source.js';
import type {ArchiveIndex} from '../input-file.js';
import {endOfName, internTable, nextName} from '../name-pool.js';

export interface IndexTable {
	readonly count: number;
	readonly strings: Buffer;
	offsetAt(entry: number): number;
	/** Absent when the names simply follow one another. */
	nameStartAt?(entry: number): number;
}

export type Lookup = ReturnType<ArchiveIndex['lookup']>;

const scratch: Scratch = {};

/** An index that is a list of names, searched by halving if it is sorted and else from the start. */
export class ListIndex implements ArchiveIndex {
	private readonly table = lazy(() => this.parse(this.source.read(0, this.source.size, 'the index')));

	private readonly nameStarts = lazy(() => {
		const {count, strings, nameStartAt} = this.table();
		const starts = new Uint32Array(count);
		for (let entry = 0, end = -1; entry < count; entry++) {
			const start = nameStartAt ? nameStartAt(entry) : end + 1;
			if (start >= strings.length) throw this.nameOutside();
			starts[entry] = start;
			end = endOfName(strings, start);
		}
		return starts;
	});

	readonly entries = lazy(() => {
		// A link needs only the interned names, so the bytes are not kept.
		const table = this.parse(this.source.borrow(scratch, 0, this.source.size, 'the index'));
		const names = new Int32Array(table.count).fill(nextName);
		const offsets = new Float64Array(table.count);
		for (let entry = 0; entry < table.count; entry++) {
			if (table.nameStartAt) names[entry] = Math.min(table.nameStartAt(entry), table.strings.length);
			offsets[entry] = table.offsetAt(entry);
		}
		if (!internTable(table.strings, names)) throw this.nameOutside();
		return {names, offsets, hasAtSigns: table.strings.includes('@')};
	});

	constructor(
		readonly kind: string,
		private readonly source: ByteSource,
		private readonly sorted: boolean,
		private readonly parse: (bytes: Buffer) => IndexTable,
	) {}

	nameBytes(): Buffer {
		return this.table().strings;
	}

	lookup(name: string): Lookup {
		const wanted = Buffer.from(name);
		const {count, strings, offsetAt} = this.table();
		const starts = this.nameStarts();
		let probes = 0;
		for (let low = 0, high = count; low < high; ) {
			const entry = this.sorted ? (low + high) >>> 1 : low;
			const order = wanted.compare(strings, starts[entry]!, endOfName(strings, starts[entry]!));
			probes++;
			if (order === 0) return {offset: offsetAt(entry), probes};
			if (this.sorted && order < 0) high = entry;
			else low = entry + 1;
		}
		return {offset: undefined, probes};
	}

	private nameOutside(): Error {
		return this.source.error('malformed', 'a name lies outside the index', 'Run `ranlib` on it.');
	}
}
