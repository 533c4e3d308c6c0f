import {UserError} from '../support/errors.js';
import {NameStore, type Room} from './pool/name-store.js';

/**
 * Every symbol name is kept once, as bytes, and known by a small integer. A link meets hundreds of thousands
 * of names and shows a few, so a name becomes a string only when it is shown. Ids are dense: a linker model
 * can keep its state in typed arrays indexed by them.
 */
export type NameId = number;

export const noName: NameId = -1;

/** A look at one small file should not wait for the kernel and its tables. */
const smallRoom: Room = {names: 1 << 9, bytes: 1 << 16, input: 0};
const largeRoom: Room = {names: 1 << 18, bytes: 16 << 20, input: 4 << 20};
const mostBytes = 2 ** 31 - 1;
const mostNames = 1 << 26;
/** A larger table goes in name by name. */
const largestInput = 256 << 20;

let store = new NameStore(smallRoom);

/** Moves to a store that holds one more name of `length` bytes, and an input of `input` bytes. */
function grow(length: number, input = 0): void {
	const {room, count, bytesUsed} = store;
	if (bytesUsed + length > mostBytes || count + 1 >= mostNames) {
		throw new UserError('the inputs have more than 2 GiB of symbol names, or more than 67 million of them');
	}
	const larger = {
		names: Math.max(largeRoom.names, count + 1 < room.names ? room.names : room.names * 2),
		bytes: Math.min(mostBytes, Math.max(largeRoom.bytes, (bytesUsed + length) * 3)),
		input: Math.max(largeRoom.input, room.input, input * 2),
	};
	store = new NameStore(larger, store);
}

let viewed: Uint8Array | undefined;
let view: DataView = new DataView(new ArrayBuffer(0));

function viewOf(bytes: Uint8Array): DataView {
	if (bytes !== viewed) {
		viewed = bytes;
		view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
	}
	return view;
}

/** The caller has checked that `start` and `end` lie within `bytes`. */
export function internBytes(bytes: Uint8Array, start: number, end: number): NameId {
	const id = store.intern(viewOf(bytes), start, end);
	if (id >= 0) return id;
	grow(end - start);
	return internBytes(bytes, start, end);
}

/** In `internTable`, the start of a name that follows the one before it. */
export const nextName = -1;

/**
 * Interns NUL-terminated names, replacing each one's start in `table` with its id, and much sooner than one by one.
 * Returns false, with the work unfinished, if a name starts outside `bytes`.
 */
export function internTable(bytes: Uint8Array, table: Int32Array): boolean {
	const input = table.byteLength + bytes.length + 1;
	const isBatched = input <= largestInput && (store.isQuick || store.count + table.length >= smallRoom.names);
	if (isBatched && input > store.room.input) grow(0, input);
	for (let entry = 0, next = 0; entry < table.length; entry++) {
		if (isBatched && store.isQuick) {
			if (table[entry] === nextName) table[entry] = next;
			entry += store.internTable(bytes, entry === 0 ? table : table.subarray(entry));
			if (entry === table.length) break;
		}
		// The kernel stops at a name that is bad, or that needs a larger store.
		const start = table[entry] === nextName ? next : table[entry]!;
		if (start < 0 || start >= bytes.length) return false;
		const end = endOfName(bytes, start);
		table[entry] = internBytes(bytes, start, end);
		next = end + 1;
	}
	return true;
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
	return store.find(viewOf(bytes), start, end);
}

export function findName(name: string): NameId {
	const bytes = Buffer.from(name);
	return findBytes(bytes, 0, bytes.length);
}

export function nameOf(id: NameId): string {
	return store.nameOf(id);
}

/** One more than the highest id so far. It grows as files are read. */
export function nameCount(): number {
	return store.count;
}
