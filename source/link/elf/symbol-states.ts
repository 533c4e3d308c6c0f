import {type NameId, nameCount} from '../../formats/name-pool.js';
import {SymbolFlag} from '../../formats/symbol-table.js';

/** How a name is defined so far. A higher state replaces a lower one. */
export const State = {undefined: 0, shared: 1, weak: 2, common: 3, strong: 4, linker: 5} as const;

/** Who has asked for a name. */
export const Want = {
	byObject: 1,
	stronglyByObject: 2,
	byShared: 4,
	/** Without a version. */
	stronglyByShared: 8,
	/** `-u`, the entry point, a script's expression. */
	byOption: 16,
	/** Some object gives it hidden visibility, so no shared library can define or use it. */
	hidden: 32,
	/** Some reference names a version. */
	withVersion: 64,
	/** `--wrap` sends references to it elsewhere. */
	redirected: 128,
	/** A shared library defines it, whether or not that definition won. */
	definedInShared: 256,
	/** The very first reference was a shared library's strong one. */
	firstByShared: 512,
} as const;

export const strongly = Want.stronglyByObject | Want.stronglyByShared | Want.byOption;

/** Only initialised data replaces a tentative definition. */
export const isStrongData = (flags: number): boolean =>
	!(flags & (SymbolFlag.common | SymbolFlag.weak | SymbolFlag.function));

const columns = ['state', 'wants', 'definer', 'row', 'wanter', 'firstComdat'] as const;

/** The linker's symbol table, in columns indexed by name. A module is held as its index plus one. */
export class SymbolStates {
	state = new Uint8Array(0);
	wants = new Uint16Array(0);
	definer = new Int32Array(0);
	/** The definition's row in its module's table. */
	row = new Int32Array(0);
	/** The first module with a strong reference. */
	wanter = new Int32Array(0);
	/** The first module to define it in a COMDAT group. Later copies of that group are discarded. */
	firstComdat = new Int32Array(0);

	constructor(private readonly isStrong: (wants: number) => boolean) {}

	/** Reading a file may add names, so this comes before its names are looked up. It replaces the columns. */
	reserve(): void {
		if (nameCount() <= this.state.length) return;
		this.copyFrom(this, Math.max(nameCount() + (nameCount() >> 3), this.state.length * 3));
	}

	copy(): SymbolStates {
		const copy = new SymbolStates(this.isStrong);
		copy.copyFrom(this, nameCount());
		return copy;
	}

	restore(saved: SymbolStates): void {
		this.reserve();
		for (const column of columns) this[column].set(saved[column]);
	}

	private copyFrom(old: SymbolStates, size: number): void {
		this.state = resized(old.state, new Uint8Array(size));
		this.wants = resized(old.wants, new Uint16Array(size));
		this.definer = resized(old.definer, new Int32Array(size));
		this.row = resized(old.row, new Int32Array(size));
		this.wanter = resized(old.wanter, new Int32Array(size));
		this.firstComdat = resized(old.firstComdat, new Int32Array(size));
	}

	define(name: NameId, state: number, module: number, row: number): void {
		this.state[name] = state;
		this.definer[name] = module + 1;
		this.row[name] = row;
	}

	/** `strongUser` is -1 for a weak reference. */
	want(name: NameId, how: number, strongUser: number): void {
		this.wants[name]! |= how;
		if (this.wanter[name] === 0) this.wanter[name] = strongUser + 1;
	}

	/** The first place from `first` on whose name might load an archive member, or else `end`. */
	nextUnsettled(names: ArrayLike<NameId>, first: number, end: number): number {
		const {state, wants} = this;
		for (let place = first; place < end; place++) {
			const name = names[place]!;
			const now = state[name];
			if (now === State.common || (now === State.undefined && wants[name] !== 0)) return place;
		}
		return end;
	}

	/** The names that are wanted, but have no definition that is sure to serve. */
	doubtful(): NameId[] {
		const {state, wants} = this;
		const count = Math.min(nameCount(), state.length);
		const names: NameId[] = [];
		for (let name = 0; name < count; name++) {
			const doubts = state[name]! <= State.shared ? strongly | Want.hidden : Want.stronglyByShared;
			if (wants[name]! & doubts) names.push(name);
		}
		return names;
	}

	/** Undefined, and wanted enough to load an archive member. */
	isOpen(name: NameId): boolean {
		return this.state[name] === State.undefined && this.wants[name] !== 0 && this.isStrong(this.wants[name]!);
	}

	isWanted(name: NameId, how: number): boolean {
		return (this.wants[name]! & how) !== 0;
	}
}

function resized<Column extends Uint8Array | Uint16Array | Int32Array>(old: Column, fresh: Column): Column {
	fresh.set(old.subarray(0, fresh.length));
	return fresh;
}
