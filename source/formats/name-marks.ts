import type {NameId} from './name-pool.js';

/** A test for membership that is quick enough to put to every symbol of a link, which `Set.has` is not. */
export class NameMarks {
	private readonly marks: Uint8Array;

	constructor(names: readonly NameId[]) {
		this.marks = new Uint8Array(names.reduce((size, name) => Math.max(size, name + 1), 0));
		for (const name of names) this.marks[name] = 1;
	}

	has(name: NameId): boolean {
		return name < this.marks.length && this.marks[name] === 1;
	}

	/** The first place from `first` on that holds one of the names, or else the list's length. */
	nextIn(names: ArrayLike<NameId>, first: number): number {
		const {marks} = this;
		let place = first;
		while (place < names.length && (names[place]! >= marks.length || marks[names[place]!] === 0)) place++;
		return place;
	}
}
