import {type NameId, nameOf} from '../../formats/name-pool.js';
import {matchesWildcards} from '../../formats/script/wildcards.js';
import {isDefined, SymbolFlag} from '../../formats/symbol-table.js';
import type {LoadedModule, LoadReason} from '../resolution.js';
import {admit, overridesCommon} from './admit.js';
import type {ElfLink} from './elf-link.js';
import {type Candidate, candidatesOf} from './lazy-members.js';
import {arrayBounds, commonSymbols, imageBounds, ipltBounds, isFixedProgram} from './own-symbols.js';
import type {ElfRules} from './rules.js';
import {hasAllDependencies, markUnneeded, SharedLibraries} from './shared-libraries.js';
import {State, Want} from './symbol-states.js';
import {checksSharedLibraries} from './unresolved.js';
import {isDefaultDefinition} from './versioned.js';

export const lldRules: ElfRules = {
	title: 'lld',
	orderMatters: false,
	skipsIncompatible: false,
	acceptsEmptyFiles: true,
	lto: 'built-in',
	commonLoadsMembers: false,
	wrapsShared: false,
	checksUnallocated: false,
	definesDefsymsLate: true,
	keepsExceptionTables: 'outside-groups',
	stopsAtDuplicates: true,
	keepsNamedSections: 'never',
	allowsUndefinedVersion: false,

	async select(link, entries, gatherer) {
		const members = new LazySymbols(link);
		const libraries = new SharedLibraries(link);
		const named = new Set<string>();
		// The entries grow as they are read: what loaded objects ask for comes after everything on the command.
		for (const entry of entries) {
			const first = link.loaded.length;
			await link.progress(`Linking ${entry.resolved.input.name}`);
			for (const candidate of candidatesOf(link, entry)) {
				if (candidate.isLazy) members.offer(candidate);
				else if (candidate.module.kind !== 'shared') {
					members.load(candidate, {kind: candidate.archive ? 'whole-archive' : 'command-line'});
				} else {
					const before = link.loaded.length;
					libraries.offer(candidate.module, candidate.input);
					members.addShared(link.loaded[before]);
				}
			}
			for (const {module, input} of link.options.ignoresDependentLibraries ? [] : link.loaded.slice(first)) {
				for (const name of module.dependentLibraries ?? []) {
					if (!named.has(name)) gatherer.addDependent(name, input);
					named.add(name);
				}
			}
		}
		members.loadMatchingPatterns();
		markUnneeded(link);
	},

	// A shared library's reference counts only until an object makes one, even a weak one.
	isStrong: wants =>
		(wants & (Want.stronglyByObject | Want.byOption)) !== 0 ||
		(wants & (Want.firstByShared | Want.byObject)) === Want.firstByShared,

	reportsHidden: (link, library) => checksSharedLibraries(link) && hasAllDependencies(link, library),
	reportsForShared: (link, library, name, version) =>
		(version !== undefined || link.symbols.isOpen(name)) && hasAllDependencies(link, library),

	// A wrapper is as weak as the definition that it wraps.
	forgives: (link, name) =>
		link.options.wrap.some(
			each => link.id(`__wrap_${each}`) === name && link.symbols.state[link.id(each)] === State.weak,
		),

	ownSymbols: link => [
		...commonSymbols(link),
		...(link.hasOwnScript ? [] : imageBounds),
		...arrayBounds,
		...(isFixedProgram(link) ? ipltBounds(link) : []),
		'__executable_start',
		'__dso_handle',
	],
};

/** lld remembers the first member that offers each symbol, so a later reference can still load it. */
class LazySymbols {
	private readonly candidates: Candidate[] = [];
	/** By name, a candidate's index plus one. */
	private offers = new Int32Array(0);

	constructor(private readonly link: ElfLink) {}

	offer(candidate: Candidate): void {
		const {link} = this;
		const {symbols} = link;
		const table = link.symbolsOf(candidate.module);
		if (this.offers.length < symbols.state.length) {
			const larger = new Int32Array(symbols.state.length);
			larger.set(this.offers);
			this.offers = larger;
		}
		const number = this.candidates.push(candidate);
		for (let row = 0; row < table.count; row++) {
			if (!isDefaultDefinition(table.flags[row]!)) continue;
			const name = table.names[row]!;
			const replacesCommon =
				link.options.fortranCommon && symbols.state[name] === State.common && overridesCommon(table, name);
			if (symbols.isOpen(name) || this.isWantedBeforeWrapping(name, candidate) || replacesCommon) {
				this.load(candidate, link.reasonFor(name));
				return;
			}
			if (this.offers[name] === 0 && symbols.state[name] === State.undefined) this.offers[name] = number;
		}
	}

	load(candidate: Candidate, reason: LoadReason): void {
		this.satisfy(this.admit(candidate, reason));
	}

	/** A shared library's definition takes the place of a member's offer for good. */
	addShared(library: LoadedModule | undefined): void {
		for (const name of Array.from(library?.module.symbols.names ?? [])) {
			if (this.link.symbols.state[name] === State.shared && name < this.offers.length) this.offers[name] = 0;
		}
		this.satisfy(library);
	}

	/** Depth first, as lld does, but with a stack of our own: a chain of members can be very long. */
	private satisfy(first: LoadedModule | undefined): void {
		const {link} = this;
		const stack = first ? [{user: first, row: 0}] : [];
		while (stack.length > 0) {
			const top = stack.at(-1)!;
			const table = link.tables[top.user.index]!;
			const row = top.row++;
			if (row >= table.count) stack.pop();
			else if (!isDefined(table.flags[row]!) && !(table.flags[row]! & SymbolFlag.weak) && !table.versions?.[row]) {
				const written = table.names[row]!;
				for (const name of [written, link.target(written, top.user.module)]) {
					const user = this.extract(name, top.user);
					if (user) stack.push({user, row: 0});
				}
			}
		}
	}

	/** `--undefined-glob`. */
	loadMatchingPatterns(): void {
		const {link} = this;
		const patterns = link.options.undefinedPatterns;
		for (let name = 0; patterns.length > 0 && name < this.offers.length; name++) {
			if (this.offers[name] === 0 || !patterns.some(pattern => matchesWildcards(pattern, nameOf(name)))) continue;
			link.symbols.wants[name]! |= Want.byOption;
			this.satisfy(this.extract(name));
		}
	}

	/** lld wraps after it has resolved, so a reference to a wrapped name also loads that name's member. */
	private isWantedBeforeWrapping(name: NameId, {module}: Candidate): boolean {
		const {symbols} = this.link;
		if (!symbols.isWanted(name, Want.redirected) || symbols.state[name] !== State.undefined) return false;
		return symbols.isWanted(this.link.target(name, module), Want.stronglyByObject);
	}

	private extract(name: NameId, by?: LoadedModule): LoadedModule | undefined {
		if (this.link.symbols.state[name] !== State.undefined) return undefined;
		const candidate = this.candidates[(this.offers[name] ?? 0) - 1];
		return candidate && this.admit(candidate, {kind: 'symbol', name, by});
	}

	private admit(candidate: Candidate, reason: LoadReason): LoadedModule | undefined {
		if (candidate.isLoaded) return undefined;
		candidate.isLoaded = true;
		return admit(this.link, candidate.module, candidate.input, reason, candidate.archive);
	}
}
