import {type NameId, nameOf} from '../name-pool.js';
import {STB_LOCAL} from './constants.js';
import {type SymbolEntries, withoutVersion} from './symbol-entries.js';

/** Finds the function or variable that covers a place. */
export class Owners {
	/** A list for each section, threaded through the symbols: `first[section]`, then `next[symbol]`, ending in 0. */
	private readonly first: Int32Array;
	private readonly next: Int32Array;
	private readonly sorted: (number[] | undefined)[];
	private readonly names: (string | undefined)[];

	constructor(
		private readonly entries: SymbolEntries,
		sectionCount: number,
		/** A global's name, where that is known without reading the strings. */
		private readonly knownName: (symbol: number) => NameId | undefined,
	) {
		this.first = new Int32Array(sectionCount);
		this.next = new Int32Array(entries.count);
		this.sorted = new Array(sectionCount);
		this.names = new Array(entries.count);
		for (let symbol = 1; symbol < entries.count; symbol++) {
			const section = entries.section(symbol);
			if (section < 0) continue;
			this.next[symbol] = this.first[section]!;
			this.first[section] = symbol;
		}
	}

	/** Without any version. */
	nameAt(section: number, offset: number): string | undefined {
		const symbol = this.symbolAt(section, offset);
		if (symbol < 0) return undefined;
		const known = this.knownName(symbol);
		this.names[symbol] ??= known === undefined ? withoutVersion(this.entries.name(symbol)) : nameOf(known);
		return this.names[symbol];
	}

	/** A symbol's index, or -1. A label without a size, as in assembly, runs to the next one. */
	private symbolAt(section: number, offset: number): number {
		const {entries} = this;
		const symbols = this.symbolsIn(section);
		let [low, high] = [0, symbols.length];
		while (low < high) {
			const middle = (low + high) >>> 1;
			if (entries.value(symbols[middle]!) <= offset) low = middle + 1;
			else high = middle;
		}
		const symbol = symbols[low - 1];
		if (symbol === undefined) return -1;
		return entries.size(symbol) === 0 || offset < entries.value(symbol) + entries.size(symbol) ? symbol : -1;
	}

	/** By address, without aliases or the labels inside a function. Of aliases, the first global is kept. */
	private symbolsIn(section: number): number[] {
		const known = this.sorted[section];
		if (known) return known;
		const {entries} = this;
		const all: number[] = [];
		for (let symbol = this.first[section] ?? 0; symbol !== 0; symbol = this.next[symbol]!) {
			if (entries.isProgramName(symbol)) all.push(symbol);
		}
		const rank = (symbol: number): number => (entries.binding(symbol) === STB_LOCAL ? entries.count + symbol : symbol);
		all.sort((a, b) => entries.value(a) - entries.value(b) || entries.size(b) - entries.size(a) || rank(a) - rank(b));
		let coveredTo = 0;
		const symbols = all.filter(symbol => {
			if (entries.value(symbol) < coveredTo) return false;
			coveredTo = entries.value(symbol) + Math.max(1, entries.size(symbol));
			return true;
		});
		this.sorted[section] = symbols;
		return symbols;
	}
}
