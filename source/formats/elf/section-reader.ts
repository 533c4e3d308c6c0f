import type {Scratch} from '../byte-source.js';
import type {ElfFile} from './elf-file.js';

const noWords = new Int32Array(0);

/** Reads sections of one kind. Compilers write them side by side, so reading ahead serves hundreds at once. */
export class SectionReader {
	/** Replaced by `seek`. With a scratch buffer, the old ones are overwritten too. */
	words: Int32Array = noWords;
	private start = 0;

	constructor(
		private readonly file: ElfFile,
		private readonly what: string,
		private readonly readAhead: number,
		private readonly scratch?: Scratch,
	) {}

	/** Brings a part of the file into `words`, and gives its start there. */
	seek(offset: number, size: number): number {
		const skipped = offset - this.start;
		if (skipped >= 0 && skipped + size <= this.words.length * 4 && (skipped & 3) === 0) return skipped >>> 2;
		const ahead = Math.min(this.readAhead, this.file.source.size - offset);
		this.words = this.file.words({offset, size: Math.max(size, ahead)}, this.what, this.scratch);
		this.start = offset;
		return 0;
	}
}
