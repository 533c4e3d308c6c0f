import type {NameId} from '../../formats/name-pool.js';
import {addTo} from '../../support/collections.js';
import type {Progress} from '../../support/progress.js';
import {type Definition, exactly, type Query} from './definitions.js';

export interface ShelfSource<Item> {
	items(): readonly Item[];
	search(item: Item, query: Query): Definition[];
	/** Too costly to open just to learn of a second definition. */
	isLastResort?(item: Item): boolean;
}

/**
 * A set of files to look exact names up in. The first question about one name is answered for every name that
 * is still unexplained, so that each file is read once.
 */
export class Shelf<Item = string> {
	private readonly answers = new Map<NameId, Definition[]>();
	private searching: Promise<void> | undefined;

	constructor(
		private readonly source: ShelfSource<Item>,
		private readonly unexplained: () => NameId[],
		private readonly progress: Progress,
	) {}

	get items(): readonly Item[] {
		return this.source.items();
	}

	get size(): number {
		return this.items.length;
	}

	/** No promise once the answer is known: each of thousands of names is put to a dozen shelves. */
	definitionsOf(name: NameId): Definition[] | Promise<Definition[]> {
		return this.answers.get(name) ?? this.findOut(name);
	}

	private async findOut(name: NameId): Promise<Definition[]> {
		while (!this.answers.has(name)) {
			this.searching ??= this.search(name).finally(() => {
				this.searching = undefined;
			});
			await this.searching;
		}
		return this.answers.get(name)!;
	}

	/** Every definition found so far, by name. */
	get found(): ReadonlyMap<NameId, Definition[]> {
		return this.answers;
	}

	private async search(first: NameId): Promise<void> {
		const names = new Set([first, ...this.unexplained().filter(name => !this.answers.has(name))]);
		const query = exactly(names);
		const hits = new Map<NameId, Definition[]>();
		const lastResorts: Item[] = [];
		const look = async (item: Item): Promise<void> => {
			for (const definition of this.source.search(item, query)) addTo(hits, definition.name, definition);
			await this.progress('Searching for definitions');
		};
		for (const item of this.source.items()) {
			if (this.source.isLastResort?.(item)) lastResorts.push(item);
			else await look(item);
		}
		for (const item of lastResorts) if (hits.size < names.size) await look(item);
		for (const name of names) this.answers.set(name, hits.get(name) ?? []);
	}
}
