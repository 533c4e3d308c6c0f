import path from 'node:path';
import type {Sources} from '../../cxref/source-facts.js';
import {modulesIn} from '../../formats/files.js';
import type {Module} from '../../formats/module.js';
import {groupBy, lazy, memoized, unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {realPath} from '../../support/paths.js';
import type {ExactSearch} from './exact-search.js';
import {stemOf} from './library-names.js';
import type {Places} from './places.js';
import {has, isInline} from './source-match.js';
import {keyOf, type Twin, type Twins} from './twins.js';

const mostLines = 5000;
const mostWordsTried = 400;
const mostSiblings = 12;

interface Origin {
	module: Module;
	source: string;
	/** The module itself names the source; otherwise it is a guess from the module's name. */
	recorded: boolean;
}

/** Which source file went into which module of the link. */
export class SourceOrigins {
	constructor(
		private readonly exact: ExactSearch,
		private readonly places: Places,
		private readonly twins: Twins,
		private readonly sources: Sources,
	) {}

	/** The module on the line that was compiled from `file`, whether or not it was loaded. */
	readonly moduleOf = memoized((file: string): Promise<Module | undefined> => {
		const named = this.byStem()
			.get(stemOf(file))
			?.find(origin => this.isFrom(origin, file));
		return named ? Promise.resolve(named.module) : this.byItsDefinitions(file);
	});

	/** The start of a source file, which is all of nearly any. */
	textOf(file: string): string {
		return this.sources.lines(file, 1, mostLines).join('\n');
	}

	/** The link's definitions of the functions that a file declares, defines or calls, going by their names alone. */
	readonly linkedNamesIn = memoized((file: string): Promise<Twin[]> => this.findLinkedNames(file));

	private async findLinkedNames(file: string): Promise<Twin[]> {
		const words = unique(this.textOf(file).match(/\b[A-Za-z_]\w*(?=\s*\()/g) ?? []).slice(0, mostWordsTried);
		const linked: Twin[] = [];
		for (const word of words) {
			const twins = await this.twins.withKey(keyOf(word));
			const twin = twins.find(({onLine, system, name}) => onLine && !system && name.identifier === word);
			if (twin) linked.push(twin);
		}
		return linked;
	}

	private readonly byStem = lazy(() => {
		const own = [...this.exact.inputsByPath()].filter(([file]) => !this.places.isInstalled(file));
		const modules = own.flatMap(([, [input]]) => (input?.file ? [...modulesIn(input.file)] : []));
		const origins = modules.flatMap(module => {
			const recorded = unlessDamaged(() => module.sourceFiles?.()) ?? [];
			// An object that records no source is taken to be named after it. A library is not.
			const guessed = recorded.length === 0 && module.kind === 'object' ? [module.member ?? module.path] : [];
			return [...recorded, ...guessed].map(source => ({module, source, recorded: recorded.length > 0}));
		});
		return groupBy(origins, origin => stemOf(origin.source));
	});

	private isFrom({source, recorded, module}: Origin, file: string): boolean {
		if (!recorded) return true;
		const name = source.replace(/^.*[\\/]/, '');
		if (name !== path.basename(file)) return false;
		const namesakes = this.sources.extent().files.filter(other => path.basename(other) === name);
		if (namesakes.length < 2) return true;
		if (namesakes.includes(realPath(source))) return realPath(source) === realPath(file);
		// Of two sources of one name, an object belongs to the one whose folders its own path repeats.
		const likeness = (other: string): number =>
			other.split('/').filter(part => module.path.includes(`/${part}`)).length;
		return namesakes.every(other => likeness(other) <= likeness(file));
	}

	/** A linked library may record no sources, but it exports what they define. */
	private async byItsDefinitions(file: string): Promise<Module | undefined> {
		const inLibraries = (await this.linkedNamesIn(file)).filter(
			({definition: {module}}) => module.kind !== 'object' || module.importedFrom,
		);
		const exported = new Map(
			inLibraries.slice(0, mostSiblings).map(({name, definition}) => [name.identifier, definition.module]),
		);
		for (const [word, {entities}] of await this.sources.lookUp([...exported.keys()])) {
			const definitions = entities.filter(entity => entity.isDefinition && !isInline(entity) && !has(entity, 'static'));
			if (definitions.length === 1 && definitions[0]!.file === file) return exported.get(word);
		}
		return undefined;
	}
}
