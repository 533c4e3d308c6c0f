import {extended} from '../support/collections.js';
import {UserError} from '../support/errors.js';

/**
 * Every symbol name is kept once, as bytes, and known by a small integer. A link meets hundreds of thousands
 * of names and shows a few, so a name becomes a string only when it is shown. Ids are dense: a linker model
 * can keep its state in typed arrays indexed by them.
 */
export type NameId = number;

export const noName: NameId = -1;

const largestStore = 2 ** 31 - 1;
/** Names are read a word at a time, so this much may be read or written past the last one. */
const slack = 8;

/** The names, one after another. Memory that is not yet written costs nothing. */
let store = Buffer.allocUnsafeSlow(1 << 24);
let storeView = new DataView(store.buffer);
/** Name `id` runs from `bounds[id]` to `bounds[id + 1]`. */
let bounds = new Int32Array(1 << 13);
let count = 0;
let hashes = new Int32Array(bounds.length);
/**
 * Open addressing, at most half full. A hash's low bits choose the slot, so the slot need hold only the others, and
 * has an id plus one in their place. Zero is empty.
 */
let slots = new Int32Array(bounds.length * 2);

/** A batch of names on their way in. */
const batchSize = 128;
const batchStarts = new Int32Array(batchSize);
const batchLengths = new Int32Array(batchSize);
const batchHashes = new Int32Array(batchSize);

let viewed: Uint8Array | undefined;
let latestView: DataView = storeView;

function viewOf(bytes: Uint8Array): DataView {
	if (bytes !== viewed) {
		viewed = bytes;
		latestView = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
	}
	return latestView;
}

const mixWord = (hash: number, word: number): number => Math.imul(((hash << 13) | (hash >>> 19)) ^ word, -0x61c8864f);
const finished = (hash: number): number => {
	const mixed = Math.imul(hash ^ (hash >>> 15), -0x7a143595);
	return mixed ^ (mixed >>> 16);
};

/** Word by word, the last one filled up with zeros. */
function hashOf(view: DataView, start: number, end: number): number {
	let hash = 0;
	let at = start;
	for (; at + 4 <= end; at += 4) hash = mixWord(hash, view.getInt32(at, true));
	let last = 0;
	for (let shift = 0; at < end; at++, shift += 8) last |= view.getUint8(at) << shift;
	return finished(mixWord(hash, last));
}

/** Finds the length and hash of a NUL-terminated name in one pass. Returns false if it is too near `limit` for that. */
function measure(view: DataView, start: number, limit: number, place: number): boolean {
	let hash = 0;
	for (let at = start; at <= limit - 4; at += 4) {
		const word = view.getInt32(at, true);
		// Subtracting one from each byte sets the top bit of the first byte that is zero, and of none before it.
		const zeros = (word - 0x01010101) & ~word & -0x7f7f7f80;
		if (zeros !== 0) {
			const bitsOfName = 24 - Math.clz32(zeros & (~zeros + 1));
			batchLengths[place] = at - start + (bitsOfName >> 3);
			batchHashes[place] = finished(mixWord(hash, word & ((1 << bitsOfName) - 1)));
			return true;
		}
		hash = mixWord(hash, word);
	}
	return false;
}

function measureLast(bytes: Uint8Array, start: number, place: number): void {
	const end = endOfName(bytes, start);
	batchLengths[place] = end - start;
	batchHashes[place] = hashOf(viewOf(bytes), start, end);
}

function equals(id: NameId, view: DataView, start: number, length: number): boolean {
	const stored = storeView;
	const from = bounds[id]!;
	if (bounds[id + 1]! - from !== length) return false;
	let at = 0;
	// Eight bytes at a time, as doubles. Those that read as NaN are never equal, and are left to the last loop.
	const last = length - 8;
	while (at < last && stored.getFloat64(from + at, true) === view.getFloat64(start + at, true)) at += 8;
	if (at >= last && last >= 0 && stored.getFloat64(from + last, true) === view.getFloat64(start + last, true))
		return true;
	for (; at < length; at++) if (stored.getUint8(from + at) !== view.getUint8(start + at)) return false;
	return true;
}

/** The slot that holds a name, or the empty one where it belongs. */
function slotFor(hash: number, view: DataView, start: number, length: number): number {
	const table = slots;
	const mask = table.length - 1;
	for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
		const held = table[slot]!;
		if (held === 0 || (((held ^ hash) & ~mask) === 0 && equals((held & mask) - 1, view, start, length))) return slot;
	}
}

const idIn = (slot: number): NameId => (slots[slot]! & (slots.length - 1)) - 1;

function rehash(table: Int32Array, known: Int32Array): void {
	const mask = table.length - 1;
	for (let id = 0; id < known.length; id++) {
		let slot = known[id]! & mask;
		while (table[slot] !== 0) slot = (slot + 1) & mask;
		table[slot] = (known[id]! & ~mask) | (id + 1);
	}
}

function growTables(): void {
	const size = bounds.length * (bounds.length < 1 << 18 ? 32 : 2);
	bounds = extended(bounds, new Int32Array(size));
	hashes = extended(hashes, new Int32Array(size));
	// A fresh page that is read before it is written faults twice.
	slots = new Int32Array(size * 2).fill(0);
	rehash(slots, hashes.subarray(0, count));
}

function makeRoom(names: number, bytes: number): void {
	if (count + names >= bounds.length) growTables();
	const needed = bounds[count]! + bytes + slack;
	if (needed <= store.length) return;
	if (needed > largestStore) throw new UserError("the inputs' symbol names take more than 2 GiB");
	const old = store;
	store = Buffer.allocUnsafeSlow(Math.min(largestStore, needed * 2));
	old.copy(store, 0, 0, bounds[count]);
	storeView = new DataView(store.buffer);
}

/** The caller has made room for it. */
function intern(hash: number, view: DataView, start: number, length: number): NameId {
	const slot = slotFor(hash, view, start, length);
	if (slots[slot] !== 0) return idIn(slot);
	const stored = storeView;
	const to = bounds[count]!;
	let at = 0;
	for (; at + 4 <= length; at += 4) stored.setInt32(to + at, view.getInt32(start + at, true), true);
	for (; at < length; at++) stored.setUint8(to + at, view.getUint8(start + at));
	hashes[count] = hash;
	bounds[++count] = to + length;
	slots[slot] = (hash & -slots.length) | count;
	return count - 1;
}

/**
 * Looking a name up is three reads that each miss the cache. In a loop without branches, the processor overlaps them
 * for many names, and the real look-ups then find them cached. The sum keeps the compiler from dropping the loop.
 */
function prefetchBatch(size: number): number {
	const table = slots;
	const starts = bounds;
	const stored = store;
	const mask = table.length - 1;
	let sum = 0;
	for (let place = 0; place < size; place++) {
		const end = starts[table[batchHashes[place]! & mask]! & mask]!;
		const start = Math.max(0, end - batchLengths[place]!);
		sum += stored[start]! + stored[(start + end) >>> 1]! + stored[end]!;
	}
	return sum;
}

function internBatch(view: DataView, size: number, bytes: number, ids: Int32Array, first: number): void {
	makeRoom(size, bytes);
	ids[first] = prefetchBatch(size);
	for (let place = 0; place < size; place++) {
		ids[first + place] = intern(batchHashes[place]!, view, batchStarts[place]!, batchLengths[place]!);
	}
}

/** In `internTable`, the start of a name that follows the one before it. */
export const nextName = -1;

/**
 * Interns NUL-terminated names, replacing each one's start in `table` with its id: this is where a large link spends
 * most of its time. Returns false, with the work unfinished, if a name starts past the end of `bytes`.
 */
export function internTable(bytes: Uint8Array, table: Int32Array): boolean {
	const view = viewOf(bytes);
	const limit = bytes.length;
	let next = 0;
	for (let first = 0; first < table.length; first += batchSize) {
		const size = Math.min(batchSize, table.length - first);
		let total = 0;
		for (let place = 0; place < size; place++) {
			const given = table[first + place]!;
			const start = given === nextName ? next : given;
			if (start < 0 || start >= limit) return false;
			batchStarts[place] = start;
			if (!measure(view, start, limit, place)) measureLast(bytes, start, place);
			total += batchLengths[place]!;
			next = start + batchLengths[place]! + 1;
		}
		internBatch(view, size, total, table, first);
	}
	return true;
}

/** The caller has checked that `start` and `end` lie within `bytes`. */
export function internBytes(bytes: Uint8Array, start: number, end: number): NameId {
	const view = viewOf(bytes);
	makeRoom(1, end - start);
	return intern(hashOf(view, start, end), view, start, end - start);
}

/** Where the NUL-terminated name at `start` ends; at the end of `bytes` if it has no terminator. */
export function endOfName(bytes: Uint8Array, start: number): number {
	const end = Uint8Array.prototype.indexOf.call(bytes, 0, start);
	return end < 0 ? bytes.length : end;
}

export function internName(name: string): NameId {
	const bytes = Buffer.from(name);
	return internBytes(bytes, 0, bytes.length);
}

/** Looks a name up without adding it: `noName` if no file read so far has it. */
export function findBytes(bytes: Uint8Array, start: number, end: number): NameId {
	const view = viewOf(bytes);
	return idIn(slotFor(hashOf(view, start, end), view, start, end - start));
}

export function findName(name: string): NameId {
	const bytes = Buffer.from(name);
	return findBytes(bytes, 0, bytes.length);
}

export function nameOf(id: NameId): string {
	return store.toString('utf8', bounds[id], bounds[id + 1]);
}

/** One more than the highest id so far. It grows as files are read. */
export function nameCount(): number {
	return count;
}
