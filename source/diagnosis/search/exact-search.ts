import {type Files, modulesIn} from '../../formats/files.js';
import type {Archive, InputFile} from '../../formats/input-file.js';
import {type Architecture, suits} from '../../formats/module.js';
import type {NameId} from '../../formats/name-pool.js';
import {SymbolFlag} from '../../formats/symbol-table.js';
import type {Resolution, ResolvedInput} from '../../link/resolution.js';
import {groupBy, lazy, unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {sizeOf} from '../../support/paths.js';
import type {Progress} from '../../support/progress.js';
import type {Subject} from '../cause.js';
import {linksStatically} from '../fixes/library-words.js';
import {
	type Definition,
	definitionsAt,
	definitionsIn,
	definitionsInModule,
	flagsOf,
	type Query,
	versionOf,
} from './definitions.js';
import {libraryStem} from './library-names.js';
import type {Places} from './places.js';
import {Shelf, type ShelfSource} from './shelf.js';

const hugeLibrary = 32 << 20;
const mostObjects = 5000;

/** Where a name is defined under exactly that name, by how far the place is from the link. */
export class ExactSearch {
	/** Inputs of the link, archives by their index; also shared libraries that it reaches only indirectly. */
	readonly onLine: Shelf<ResolvedInput>;
	/** Members of the link's own archives, whatever the index says, and of archives nested in them. */
	readonly inMembers: Shelf<Archive>;
	/** Files that the linker would not use, being for another machine. */
	readonly rejected: Shelf;
	readonly projectObjects: Shelf;
	readonly projectLibraries: Shelf;
	readonly systemLibraries: Shelf;
	readonly strayLibraries: Shelf;
	/** Other files with the name of a library that is on the line. */
	readonly otherCopies: Shelf;
	private readonly namedShelves = new Map<string, Shelf>();

	constructor(
		private readonly resolution: Resolution,
		private readonly files: Files,
		private readonly places: Places,
		private readonly unexplained: () => NameId[],
		private readonly progress: Progress,
	) {
		const inputs = lazy(() => [...this.inputsByPath().values()].map(same => same[0]!));
		this.onLine = this.shelf({
			items: inputs,
			// The link has read these files' names already, so there is nothing for needles to save.
			search: ({file, path}, query) => (file ? definitionsIn(file, {...query, needles: undefined}, path!) : []),
		});
		this.inMembers = this.shelf({
			items: lazy(() =>
				inputs().flatMap(({file}) =>
					file?.kind === 'archive' && !places.isSystem(file.archive.path) ? [file.archive] : [],
				),
			),
			search: (archive, query) => definitionsInMembers(archive, query),
		});
		this.rejected = this.shelfOfFiles(() => resolution.inputs.flatMap(rejectedFiles));
		this.projectObjects = this.shelfOfFiles(() => places.projectObjects().slice(0, mostObjects));
		this.projectLibraries = this.shelfOfFiles(places.projectLibraries);
		this.systemLibraries = this.shelfOfFiles(places.systemLibraries);
		this.strayLibraries = this.shelfOfFiles(places.strayLibraries);
		this.otherCopies = this.shelfOfFiles(() => {
			const stems = new Set(
				inputs().flatMap(({path, input}) => (input.origin === 'driver' ? [] : [libraryStem(path!)])),
			);
			return [...places.projectLibraries().filter(file => stems.has(libraryStem(file))), ...places.systemNamed(stems)];
		});
	}

	/** The system's libraries of these names that are not on the line. */
	named(stems: readonly string[]): Shelf {
		const key = stems.join();
		let shelf = this.namedShelves.get(key);
		if (!shelf) {
			shelf = this.shelfOfFiles(() => this.places.systemNamed(new Set(stems)));
			this.namedShelves.set(key, shelf);
		}
		return shelf;
	}

	/** The definitions on a shelf that would satisfy the symbol if their file were linked. */
	usable(shelf: Pick<Shelf, 'definitionsOf'>, symbol: Subject): Definition[] | Promise<Definition[]> {
		const all = shelf.definitionsOf(symbol.id);
		const sift = (definitions: Definition[]): Definition[] =>
			definitions.filter(definition => this.satisfies(definition, symbol.unresolved.version));
		return Array.isArray(all) ? sift(all) : all.then(sift);
	}

	satisfies(definition: Definition, version?: string): boolean {
		if (!this.suitsLink(definition.module) || definition.module.kind === 'executable') return false;
		if (definition.module.kind === 'shared' && this.isStatic()) return false;
		const offered = versionOf(definition);
		if (version !== undefined) return offered === version || definition.module.kind === 'object';
		return (flagsOf(definition) & SymbolFlag.oldVersion) === 0;
	}

	suitsLink(file: Architecture): boolean {
		const {architecture} = this.resolution;
		return !architecture || suits(file, architecture);
	}

	/** A library may be named more than once. */
	readonly inputsByPath = lazy(() =>
		groupBy(
			this.resolution.inputs.filter(input => input.path !== undefined),
			input => input.path!,
		),
	);

	private readonly isStatic = lazy(() => linksStatically(this.resolution.plan));

	private shelf<Item>(source: ShelfSource<Item>): Shelf<Item> {
		return new Shelf(source, this.unexplained, this.progress);
	}

	private shelfOfFiles(list: () => string[]): Shelf {
		return this.shelf({
			items: lazy(() => unique(list())),
			search: (file, query) => definitionsAt(file, query, this.files),
			isLastResort: file => !/\.(a|lib)$/i.test(file) && sizeOf(file) > hugeLibrary,
		});
	}
}

function rejectedFiles({path, status, passedOver}: ResolvedInput): string[] {
	const skipped = passedOver.filter(({reason}) => reason === 'wrong-architecture').map(file => file.path);
	return path && (status === 'ignored' || status === 'failed') ? [path, ...skipped] : skipped;
}

function definitionsInMembers(archive: Archive, query: Query): Definition[] {
	return archive.members().flatMap(member => {
		const inner: InputFile | undefined = unlessDamaged(() => member.open());
		const modules = inner ? [...modulesIn(inner)] : [];
		return modules.flatMap(module => unlessDamaged(() => definitionsInModule(module, query, archive.path)) ?? []);
	});
}
