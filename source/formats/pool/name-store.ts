import {type Kernel, startKernel} from './kernel.js';

/** How much a store holds. */
export interface Room {
	/** A power of two. One name fewer fits. */
	readonly names: number;
	readonly bytes: number;
	/** For a string table and its list of starts, on their way in. Zero in a store that has no use for the kernel. */
	readonly input: number;
}

const firstKey = 0x9e3779b1 | 0;
const keyStep = 0x85ebca6a | 0;
/** The kernel works in blocks of this size, and so runs past the ends of things. */
const slack = 16;
const batchSize = 64;

/** A sum over a name's words, each scrambled by a key of its own: their order of work is free, and zeros add nothing. */
function hashOf(view: DataView, start: number, end: number): number {
	let sum = 0;
	let key = firstKey;
	let at = start;
	for (; at + 4 <= end; at += 4, key = (key + keyStep) | 0) {
		const term = Math.imul(view.getInt32(at, true), key);
		sum = (sum + (term ^ (term >>> 15))) | 0;
	}
	let last = 0;
	for (let shift = 0; at < end; at++, shift += 8) last |= view.getUint8(at) << shift;
	last = Math.imul(last, key);
	sum = Math.imul(sum + (last ^ (last >>> 15)), firstKey);
	return sum ^ (sum >>> 16);
}

/** A hash table of names, of a fixed size, in one block of memory. Pages that are not yet written cost nothing. */
export class NameStore {
	count = 0;
	/** The whole block. It starts with the names, one after another. */
	private readonly bytes: Buffer;
	private readonly view: DataView;
	/** Name `id` runs from `bounds[id]` to `bounds[id + 1]`. */
	private readonly bounds: Int32Array;
	private readonly hashes: Int32Array;
	/**
	 * Open addressing, at most half full. A hash's low bits choose the slot, so the slot need hold only the others, and
	 * has an id plus one in their place. Zero is empty.
	 */
	private readonly slots: Int32Array;
	private readonly inputAt: number;
	private readonly kernel: Kernel | undefined;

	/** It starts with the names of `old`, under the same ids. */
	constructor(
		readonly room: Room,
		old?: NameStore,
	) {
		const bounds = (Math.ceil(room.bytes / slack) + 1) * slack;
		const [hashes, slots] = [bounds + room.names * 4, bounds + room.names * 8];
		const batch = slots + room.names * 8;
		this.inputAt = batch + batchSize * 12;
		const tables = {bounds, hashes, slots, batch, batchEnd: this.inputAt};
		const constants = {...tables, slotMask: room.names * 2 - 1, byteRoom: room.bytes, firstKey, keyStep};
		this.kernel = room.input > 0 ? startKernel(this.inputAt + room.input + slack, constants) : undefined;
		const memory = this.kernel?.memory ?? new ArrayBuffer(this.inputAt);
		this.bytes = Buffer.from(memory);
		this.view = new DataView(memory);
		this.bounds = new Int32Array(memory, bounds, room.names);
		this.hashes = new Int32Array(memory, hashes, room.names);
		// A fresh page that is read before it is written faults twice.
		this.slots = new Int32Array(memory, slots, room.names * 2).fill(0);
		if (old) this.takeOver(old);
	}

	get bytesUsed(): number {
		return this.bounds[this.count]!;
	}

	get isQuick(): boolean {
		return this.kernel !== undefined;
	}

	nameOf(id: number): string {
		return this.bytes.toString('utf8', this.bounds[id], this.bounds[id + 1]);
	}

	/** A name's id, or -1. */
	find(view: DataView, start: number, end: number): number {
		return this.idIn(this.slotFor(hashOf(view, start, end), view, start, end - start));
	}

	/** A name's id, or -1 if it is new and does not fit. */
	intern(view: DataView, start: number, end: number): number {
		const length = end - start;
		const hash = hashOf(view, start, end);
		const slot = this.slotFor(hash, view, start, length);
		if (this.slots[slot] !== 0) return this.idIn(slot);
		const {count: id, view: stored, bytesUsed: to} = this;
		if (id + 1 >= this.room.names || to + length > this.room.bytes) return -1;
		let at = 0;
		for (; at + 4 <= length; at += 4) stored.setInt32(to + at, view.getInt32(start + at, true), true);
		for (; at < length; at++) stored.setUint8(to + at, view.getUint8(start + at));
		this.hashes[id] = hash;
		this.bounds[++this.count] = to + length;
		this.slots[slot] = (hash & -this.slots.length) | this.count;
		return id;
	}

	/** Runs the kernel, which must be there and have room for the input. Returns how many of the starts became ids. */
	internTable(strings: Uint8Array, starts: Int32Array): number {
		const kernel = this.kernel!;
		const entries = new Int32Array(kernel.memory, this.inputAt, starts.length);
		const stringsAt = this.inputAt + starts.byteLength;
		entries.set(starts);
		this.bytes.set(strings, stringsAt);
		this.bytes[stringsAt + strings.length] = 0;
		kernel.count.value = this.count;
		const stoppedAt = kernel.internTable(stringsAt, strings.length, this.inputAt, stringsAt) >>> 0;
		this.count = kernel.count.value;
		starts.set(entries);
		return (stoppedAt - this.inputAt) / 4;
	}

	private idIn(slot: number): number {
		return (this.slots[slot]! & (this.slots.length - 1)) - 1;
	}

	/** The slot that holds a name, or the empty one where it belongs. */
	private slotFor(hash: number, view: DataView, start: number, length: number): number {
		const {slots} = this;
		const mask = slots.length - 1;
		for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
			const held = slots[slot]!;
			if (held === 0) return slot;
			if (((held ^ hash) & ~mask) === 0 && this.equals((held & mask) - 1, view, start, length)) return slot;
		}
	}

	private equals(id: number, view: DataView, start: number, length: number): boolean {
		const stored = this.view;
		const from = this.bounds[id]!;
		if (this.bounds[id + 1]! - from !== length) return false;
		let at = 0;
		while (at + 4 <= length && stored.getInt32(from + at, true) === view.getInt32(start + at, true)) at += 4;
		for (; at < length; at++) if (stored.getUint8(from + at) !== view.getUint8(start + at)) return false;
		return true;
	}

	private takeOver(old: NameStore): void {
		const {slots, hashes} = this;
		const mask = slots.length - 1;
		this.count = old.count;
		this.bytes.set(old.bytes.subarray(0, old.bytesUsed));
		this.bounds.set(old.bounds.subarray(0, old.count + 1));
		hashes.set(old.hashes.subarray(0, old.count));
		for (let id = 0; id < old.count; id++) {
			let slot = hashes[id]! & mask;
			while (slots[slot] !== 0) slot = (slot + 1) & mask;
			slots[slot] = (hashes[id]! & ~mask) | (id + 1);
		}
	}
}
