import type {ByteSource} from '../byte-source.js';
import {isRanhashName, RanhashIndex} from '../ecoff/ranhash.js';
import {wideWord, wordsOf} from '../fields.js';
import type {ArchiveIndex} from '../input-file.js';
import {type IndexTable, ListIndex} from './list-index.js';

export interface IndexReader {
	/** Of an archive that has this index. */
	readonly flavour: string;
	/** Reads nothing until the index is used. */
	read(source: ByteSource, memberName: string): ArchiveIndex;
}

const gnu: IndexReader = {
	flavour: 'gnu',
	read(source, name) {
		const wide = name === '/SYM64/';
		return new ListIndex(wide ? 'gnu64' : 'gnu', source, false, bytes => gnuTable(source, bytes, wide ? 8 : 4));
	},
};

const bsd: IndexReader = {
	flavour: 'bsd',
	read(source, name) {
		const wide = name.includes('_64');
		const sorted = name.endsWith('SORTED');
		return new ListIndex(wide ? 'bsd64' : 'bsd', source, sorted, bytes => bsdTable(source, bytes, wide ? 8 : 4));
	},
};

const coff: IndexReader = {
	flavour: 'coff',
	read: source => new ListIndex('coff', source, true, bytes => coffTable(source, bytes)),
};

const ecoff: IndexReader = {flavour: 'ecoff', read: (source, name) => new RanhashIndex(source, name)};

/** An index is a member with a special name. Microsoft's librarian writes GNU's index, then its own, both as `/`. */
export function indexReaderFor(memberName: string, earlier: ArchiveIndex | undefined): IndexReader | undefined {
	if (memberName === '/') return earlier ? coff : gnu;
	if (memberName === '/SYM64/') return gnu;
	if (/^__\.SYMDEF(_64)?( SORTED|\/)?$/.test(memberName)) return bsd;
	return isRanhashName(memberName) ? ecoff : undefined;
}

type Width = 4 | 8;

function readWord(bytes: Buffer, at: number, width: Width, bigEndian: boolean): number {
	if (width === 4) return bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
	return Number(bigEndian ? bytes.readBigUInt64BE(at) : bytes.readBigUInt64LE(at));
}

function requireSize(source: ByteSource, size: number): void {
	if (size > source.size) throw source.error('malformed', 'the index counts more than it holds', 'Run `ranlib` on it.');
}

/** A big-endian count, that many member offsets, then the names one after another. */
function gnuTable(source: ByteSource, bytes: Buffer, width: Width): IndexTable {
	requireSize(source, width);
	const count = readWord(bytes, 0, width, true);
	requireSize(source, width * (count + 1));
	const encoding = {is64: width === 8, little: false};
	const offsets = wordsOf(bytes.subarray(width, width * (count + 1)), encoding);
	return {
		count,
		strings: bytes.subarray(width * (count + 1)),
		offsetAt: entry => wideWord(offsets, entry * (width >> 2), encoding),
	};
}

/** The size of the entries, pairs of name and member offsets, the size of the names, and the names. */
function bsdTable(source: ByteSource, bytes: Buffer, width: Width): IndexTable {
	requireSize(source, 2 * width);
	// The byte order is the target's, and is written nowhere.
	const bigEndian = readWord(bytes, 0, width, false) > bytes.length;
	const entriesSize = readWord(bytes, 0, width, bigEndian);
	requireSize(source, entriesSize + 2 * width);
	return {
		count: Math.floor(entriesSize / (2 * width)),
		strings: bytes.subarray(entriesSize + 2 * width),
		nameStartAt: entry => readWord(bytes, width * (2 * entry + 1), width, bigEndian),
		offsetAt: entry => readWord(bytes, width * (2 * entry + 2), width, bigEndian),
	};
}

/** The members' offsets, then for each name a member's number, then the names in order. */
function coffTable(source: ByteSource, bytes: Buffer): IndexTable {
	requireSize(source, 4);
	const memberCount = bytes.readUInt32LE(0);
	const numbers = 8 + 4 * memberCount;
	requireSize(source, numbers);
	const count = bytes.readUInt32LE(numbers - 4);
	requireSize(source, numbers + 2 * count);
	return {
		count,
		strings: bytes.subarray(numbers + 2 * count),
		offsetAt(entry) {
			const member = bytes.readUInt16LE(numbers + 2 * entry);
			if (member >= 1 && member <= memberCount) return bytes.readUInt32LE(4 * member);
			throw source.error('malformed', `the index names member ${member} of ${memberCount}`);
		},
	};
}
