import path from 'node:path';
import type {SourceEntity, SourceFacts, Sources} from '../cxref/source-facts.js';
import {openSources} from '../cxref/sources.js';
import type {Files} from '../formats/files.js';
import {type Module, memberLabel, type SourceLine} from '../formats/module.js';
import {findName} from '../formats/name-pool.js';
import {isDefined} from '../formats/symbol-table.js';
import {referencesTo} from '../link/references.js';
import type {Reference, Resolution, ResolvedInput} from '../link/resolution.js';
import type {SymbolName} from '../names/symbol-name.js';
import {inputLabel, type LinkPlan} from '../project/link-plan.js';
import {lazy, memoized} from '../support/collections.js';
import {unlessDamaged} from '../support/errors.js';
import {shownPath} from '../support/paths.js';
import type {Progress} from '../support/progress.js';
import {counted} from '../support/text.js';
import {notChecked, type Outcome, ruledOut, type Subject} from './cause.js';
import {ExactSearch} from './search/exact-search.js';
import {entitiesInContext} from './search/in-context.js';
import {libraryStem} from './search/library-names.js';
import {loggedLibraries} from './search/logged-libraries.js';
import {Places} from './search/places.js';
import {SourceOrigins} from './search/source-origins.js';
import {Twins} from './search/twins.js';

const mostModulesAskedForSources = 2000;

/** What the causes may ask about one replayed link. Everything is worked out at the first question, and kept. */
export class Investigation {
	readonly plan: LinkPlan;
	readonly places: Places;
	readonly exact: ExactSearch;
	readonly twins: Twins;
	/** Every unresolved symbol. */
	subjects: readonly Subject[] = [];
	/** Those that no cause has settled yet. Searches answer for all of them at once. */
	unexplained: readonly Subject[] = [];
	private readonly memos = new Map<unknown, unknown>();

	constructor(
		readonly resolution: Resolution,
		readonly files: Files,
		readonly progress: Progress,
		private readonly sourceFolders: readonly string[] = [],
	) {
		this.plan = resolution.plan;
		this.places = new Places(resolution);
		this.exact = new ExactSearch(resolution, files, this.places, () => this.unexplained.map(({id}) => id), progress);
		this.twins = new Twins(resolution, files, this.places, this.exact, progress);
	}

	get sources(): Sources {
		return this.openedSources();
	}

	get origins(): SourceOrigins {
		return this.tracedOrigins();
	}

	/** Computes something once for the whole link. `compute` itself is the key, so it must be a lasting function. */
	once<T>(compute: (link: Investigation) => T): T {
		if (!this.memos.has(compute)) this.memos.set(compute, compute(this));
		return this.memos.get(compute) as T;
	}

	label(module: Pick<Module, 'path' | 'member'>): string {
		return memberLabel(this.shown(module.path), module.member);
	}

	readonly shown = memoized((file: string) => shownPath(file, this.plan.cwd));

	/** `src/main.c:12`. */
	at(place: SourceLine): string {
		return `${this.shown(place.file)}:${place.line}`;
	}

	/** `src/main.c:12: the line`. */
	quote(place: SourceLine & {text: string}): string {
		return `${this.at(place)}: ${place.text}`;
	}

	/** An input as the user wrote it: for a file that a script names, the script. */
	written(input: ResolvedInput): string {
		return inputLabel(outermost(input).input, this.plan);
	}

	/** The first thing that needs a symbol: a module's label, or an option. */
	userOf({unresolved}: Subject): string {
		const [user] = unresolved.users;
		return user
			? this.label(user.module)
			: (unresolved.reportedUses?.[0]?.module ?? unresolved.requiredBy ?? 'the link');
	}

	references(symbol: Subject, limit?: number): Reference[] {
		return referencesTo(this.resolution, symbol.unresolved, limit);
	}

	/** Whether a module that needs `symbol` also refers to `other`, and so knows the two to be different. */
	usesBoth(symbol: Subject, other: SymbolName): boolean {
		const id = findName(other.raw);
		return symbol.unresolved.users.slice(0, 50).some(({module: {symbols}}) => {
			const row = Array.prototype.indexOf.call(symbols.names, id);
			return row >= 0 && !isDefined(symbols.flags[row]!);
		});
	}

	/** The first of these words that is on the user's command. */
	option(pattern: RegExp): string | undefined {
		return this.plan.command?.words.find(word => pattern.test(word));
	}

	/** Whether a library of one of these names is an input. */
	links(...stems: string[]): boolean {
		return stems.some(stem => this.linkedStems().has(stem));
	}

	async facts(identifier: string): Promise<SourceFacts> {
		return (await this.sources.lookUp([identifier])).get(identifier)!;
	}

	/** The declarations and definitions in the sources that could be this very symbol. */
	inSources(name: SymbolName): Promise<SourceEntity[]> {
		return entitiesInContext(name, this);
	}

	/** The outcome of a look at the sources that found nothing: "no inline body in 9 sources". */
	noneInSources(what: string): Outcome {
		const {files, truncated} = this.sources.extent();
		if (files.length === 0) return notChecked('no sources found; name their folder with --source');
		const searched = counted(files.length, 'source');
		return truncated
			? notChecked(`no ${what} in the first ${searched}; narrow with --source`)
			: ruledOut(`no ${what} in ${searched}`);
	}

	/** The outcome of a look at the link's own files that found nothing, which means nothing if there are none. */
	noneInFiles(detail: string): Outcome {
		const blind = this.plan.linker === 'reported' && this.resolution.loaded.length === 0;
		return blind ? notChecked("the link's files are not here") : ruledOut(detail);
	}

	private readonly openedSources = lazy(() => {
		const folders = [...this.sourceFolders.map(folder => path.resolve(folder)), ...this.places.projectFolders()];
		return openSources({folders, knownFiles: () => this.recordedSources()});
	});

	private readonly tracedOrigins = lazy(() => new SourceOrigins(this.exact, this.places, this.twins, this.sources));

	private readonly linkedStems = lazy(() => {
		const direct = this.resolution.inputs.filter(({status}) => status !== 'indirect');
		return new Set([...direct.map(({path: file}) => file && libraryStem(file)), ...loggedLibraries(this.plan)]);
	});

	private recordedSources(): string[] {
		const own = this.resolution.loaded.filter(({module}) => !this.places.isInstalled(module.path));
		return own
			.slice(0, mostModulesAskedForSources)
			.flatMap(({module}) => unlessDamaged(() => module.sourceFiles?.()) ?? [])
			.filter(file => path.isAbsolute(file) && !this.places.isInstalled(file));
	}
}

/** The input on the command that brought this one in. */
export function outermost(input: ResolvedInput): ResolvedInput {
	return input.parent && input.input.origin === 'script' ? outermost(input.parent) : input;
}
