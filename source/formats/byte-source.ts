import fs from 'node:fs';
import {fromSystemError, InputError} from '../support/errors.js';

/** A file, or a range of one such as an archive member. Bytes are read on demand, and every read is checked. */
export class ByteSource {
	private constructor(
		/** Absolute. For a member, the archive's path. */
		readonly path: string,
		readonly member: string | undefined,
		readonly size: number,
		private readonly storage: StoredFile | Buffer,
		private readonly start: number,
	) {}

	/** `storedAt` is where the bytes are, when that is not the path that the user knows them by. */
	static ofFile(path: string, member?: string, storedAt = path): ByteSource {
		const label = labelOf(path, member);
		let status: fs.Stats;
		try {
			status = fs.statSync(storedAt);
		} catch (error) {
			throw fromSystemError(label, error);
		}
		if (status.isDirectory()) throw new InputError(label, 'foreign', 'is a folder, not a file');
		if (!status.isFile()) throw new InputError(label, 'foreign', 'not a regular file');
		closeDescriptor(storedAt);
		return new ByteSource(path, member, status.size, {path: storedAt, size: status.size}, 0);
	}

	static ofBytes(path: string, bytes: Buffer, member?: string): ByteSource {
		return new ByteSource(path, member, bytes.length, bytes, 0);
	}

	/** `what` names the part for the error: "the symbol table". The result must not be changed. */
	read(offset: number, length: number, what: string): Buffer {
		this.checkRange(offset, length, what);
		const from = this.start + offset;
		if (this.storage instanceof Uint8Array) return this.storage.subarray(from, from + length);
		if (length > largestRead) throw this.error('too-large', `${what} is larger than 2 GiB`);
		if (length <= largestHeader) return this.readHeader(this.storage, from, length, what);
		return this.fill(this.storage, Buffer.allocUnsafe(length), from, what);
	}

	/** Like `read`, but into `scratch`, whose last contents are lost: for bytes that are parsed and dropped. */
	borrow(scratch: Scratch, offset: number, length: number, what: string): Buffer {
		if (this.storage instanceof Uint8Array || length > largestScratch) return this.read(offset, length, what);
		this.checkRange(offset, length, what);
		if (!scratch.bytes || scratch.bytes.length < length) scratch.bytes = Buffer.allocUnsafeSlow(length * 2);
		return this.fill(this.storage, scratch.bytes.subarray(0, length), this.start + offset, what);
	}

	/** The first bytes, or all of a shorter file. */
	head(length: number): Buffer {
		return this.read(0, Math.min(length, this.size), 'the header');
	}

	slice(offset: number, size: number, what: string, member = this.member): ByteSource {
		this.checkRange(offset, size, what);
		return new ByteSource(this.path, member, size, this.storage, this.start + offset);
	}

	/** The same bytes held in memory: one read in place of many small ones. */
	inMemory(): ByteSource {
		return ByteSource.ofBytes(this.path, this.read(0, this.size, 'the file'), this.member);
	}

	error(fault: InputError['fault'], reason: string, advice?: string): InputError {
		return new InputError(labelOf(this.path, this.member), fault, reason, advice);
	}

	checkRange(offset: number, length: number, what: string): void {
		if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
		throw this.error(
			'truncated',
			`truncated: ${what} ends at byte ${offset + length}, but there are only ${this.size}`,
		);
	}

	/** One header mostly leads to the next, as a member's does to its object's, so a little more is read and kept. */
	private readHeader(file: StoredFile, from: number, length: number, what: string): Buffer {
		if (ahead?.file !== file || from < ahead.from || from + length > ahead.from + ahead.bytes.length) {
			const bytes = Buffer.allocUnsafe(Math.min(2 * largestHeader, file.size - from));
			ahead = {file, from, bytes: this.fill(file, bytes, from, what)};
		}
		return ahead.bytes.subarray(from - ahead.from, from - ahead.from + length);
	}

	private fill(file: StoredFile, bytes: Buffer, from: number, what: string): Buffer {
		for (let filled = 0; filled < bytes.length; ) {
			let got: number;
			try {
				got = fs.readSync(descriptorOf(file.path), bytes, filled, bytes.length - filled, from + filled);
			} catch (error) {
				throw fromSystemError(labelOf(this.path, this.member), error);
			}
			if (got === 0) throw this.error('truncated', `truncated while ${what} was being read`);
			filled += got;
		}
		return bytes;
	}
}

/** A buffer that one reader uses again and again. */
export interface Scratch {
	bytes?: Buffer;
}

interface StoredFile {
	readonly path: string;
	readonly size: number;
}

let ahead: {file: StoredFile; from: number; bytes: Buffer} | undefined;

const largestHeader = 64;
const largestRead = 2 ** 31 - 1;
const largestScratch = 8 << 20;

const labelOf = (path: string, member: string | undefined): string => (member ? `${path}(${member})` : path);

// A link may name more files than a process may hold open.
const mostDescriptors = 128;
const descriptors = new Map<string, number>();

function descriptorOf(file: string): number {
	let descriptor = descriptors.get(file);
	if (descriptor === undefined) {
		if (descriptors.size >= mostDescriptors) closeDescriptor(descriptors.keys().next().value!);
		descriptor = fs.openSync(file, 'r');
		descriptors.set(file, descriptor);
	}
	return descriptor;
}

function closeDescriptor(file: string): void {
	const descriptor = descriptors.get(file);
	if (descriptor !== undefined) fs.closeSync(descriptor);
	descriptors.delete(file);
}
