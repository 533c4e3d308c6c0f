export interface Encoding {
	readonly is64: boolean;
	readonly little: boolean;
}

export const hostIsLittle = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/**
 * Bytes as 32-bit numbers, for the tables that a link reads millions of entries from: before V8 has compiled a loop,
 * a typed array is several times as quick as `Fields`. It shares their memory where order and alignment allow.
 */
export function wordsOf(bytes: Buffer, {little}: Encoding, size = bytes.length): Int32Array {
	const count = size >>> 2;
	if (little === hostIsLittle && bytes.byteOffset % 4 === 0)
		return new Int32Array(bytes.buffer, bytes.byteOffset, count);
	const words = new Int32Array(count);
	const copy = Buffer.from(words.buffer);
	bytes.copy(copy);
	if (little !== hostIsLittle) copy.swap32();
	return words;
}

/** The address, offset or size at `at`. Past 2^53 it is rounded, which no offset in a real file is. */
export function wideWord(words: Int32Array, at: number, {is64, little}: Encoding): number {
	const low = words[is64 && !little ? at + 1 : at]! >>> 0;
	const high = is64 ? words[little ? at + 1 : at]! >>> 0 : 0;
	return high === 0 ? low : high * 2 ** 32 + low;
}

/** Bytes read as fields of one word size and byte order. The caller keeps within `bytes`. */
export class Fields {
	private readonly view: DataView;
	readonly is64: boolean;
	readonly little: boolean;

	constructor(
		readonly bytes: Buffer,
		encoding: Encoding,
	) {
		this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
		this.is64 = encoding.is64;
		this.little = encoding.little;
	}

	u16(at: number): number {
		return this.view.getUint16(at, this.little);
	}

	u32(at: number): number {
		return this.view.getUint32(at, this.little);
	}

	/** An address, offset or size. Past 2^53 it is rounded, which no offset in a real file is. */
	word(at: number): number {
		if (!this.is64) return this.u32(at);
		const high = this.u32(this.little ? at + 4 : at);
		return high === 0 ? this.lowWord(at) : high * 2 ** 32 + this.lowWord(at);
	}

	/** The low 32 bits of a word. */
	lowWord(at: number): number {
		return this.u32(this.is64 && !this.little ? at + 4 : at);
	}
}
