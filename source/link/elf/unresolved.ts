import {NameMarks} from '../../formats/name-marks.js';
import {type NameId, nameOf} from '../../formats/name-pool.js';
import {SymbolFlag} from '../../formats/symbol-table.js';
import {addTo, groupBy, lazy, unique} from '../../support/collections.js';
import {listed} from '../../support/text.js';
import type {LoadedModule, Unresolved} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import type {Exports} from './exports.js';
import type {Liveness} from './liveness.js';
import {assignmentsOf} from './option-symbols.js';
import {sectionBoundedBy} from './own-symbols.js';
import {State, strongly, Want} from './symbol-states.js';

export function checksSharedLibraries({plan, options}: ElfLink): boolean {
	return plan.outputKind !== 'relocatable' && !(options.allowShlibUndefined ?? plan.outputKind === 'shared');
}

const checksObjects = ({plan, options}: ElfLink): boolean => !(options.allowUndefined ?? plan.outputKind === 'shared');

/** The names that the linker would report, in the order of their first users. */
export async function findUnresolved(link: ElfLink, liveness: Liveness, exports: Exports): Promise<Unresolved[]> {
	if (link.plan.outputKind === 'relocatable') return [];
	const open = openNames(link, exports);
	defineSectionBounds(link, liveness, open);
	const suspects = [...usersOf(link, open), ...missingVersions(link)];

	// Each module's relocations are read once, for the names that no earlier module has proved.
	const proved = new Set<Unresolved>();
	const waiting = groupBy(suspects, suspect => suspect.users[0]!);
	const ranks = new Map(suspects.map((suspect, rank) => [suspect, rank]));
	for (const user of link.loaded) {
		const pending = waiting.get(user)?.sort((a, b) => ranks.get(a)! - ranks.get(b)!);
		if (!pending) continue;
		await link.progress('Checking references');
		for (const suspect of errorsIn(link, liveness, user, pending)) proved.add(suspect);
		for (const suspect of pending) {
			if (proved.has(suspect)) continue;
			suspect.users.shift();
			if (suspect.users[0]) addTo(waiting, suspect.users[0], suspect);
		}
	}
	return withRequired(link, [...proved], exports);
}

/** mold takes back a shared library's definition of a hidden name, and forgets that a reference to it was weak. */
const losesWeakness = ({rules, symbols}: ElfLink, name: NameId): boolean =>
	rules.judgesEachReference === true &&
	symbols.isWanted(name, Want.hidden) &&
	symbols.isWanted(name, Want.definedInShared);

/** Names that someone wants and cannot have. */
function openNames(link: ElfLink, exports: Exports): Set<NameId> {
	const {symbols, loaded} = link;
	const {state, wants, definer} = symbols;
	const open = new Set<NameId>();
	for (const name of symbols.doubtful()) {
		if (state[name] === State.linker) continue;
		if (state[name] === State.undefined) {
			if (wants[name]! & strongly || losesWeakness(link, name)) open.add(name);
		} else if (state[name] === State.shared) {
			// "DSO missing from command line": an object may not use what only a dependency defines.
			// GNU ld blames the first to want the name, and so lets it pass if that is `-u`.
			// Nor may a hidden reference bind to any shared library.
			const isIndirect = loaded[definer[name]! - 1]!.input.status === 'indirect' && !(wants[name]! & Want.byOption);
			if ((isIndirect && wants[name]! & Want.stronglyByObject) || wants[name]! & Want.hidden) open.add(name);
		} else if (wants[name]! & Want.stronglyByShared && !(wants[name]! & Want.definedInShared)) {
			if (exports.isLocal(name)) open.add(name);
		}
	}
	for (const name of link.options.ignoredSymbols) open.delete(link.id(name));
	// In a program, the linker rewrites the calls that find thread-local variables.
	if (link.plan.outputKind === 'executable') {
		for (const name of ['__tls_get_addr', '___tls_get_addr', '__tls_get_offset']) open.delete(link.id(name));
	}
	// ARM's unwind tables name these through a relocation that changes nothing, and lld does not check such ones.
	if (link.plan.linker === 'lld') for (const index of [0, 1, 2]) open.delete(link.id(`__aeabi_unwind_cpp_pr${index}`));
	return open;
}

function defineSectionBounds(link: ElfLink, liveness: Liveness, open: Set<NameId>): void {
	const undefinedNames = [...open].filter(name => link.symbols.state[name] === State.undefined);
	const bounds = groupBy(undefinedNames, name => sectionBoundedBy(nameOf(name)) ?? '');
	bounds.delete('');
	const declared = link.scripts.flatMap(script => script.outputSections);
	const present = new Set([...liveness.sectionsNamed(new Set(bounds.keys())), ...declared]);
	const unseen = [...bounds.keys()].filter(section => !present.has(section));
	if (unseen.length > 0 && link.loaded.some(({module}) => link.compiles(module) && !module.graph)) {
		link.note(`Intermediate code has no sections yet, so it is assumed to supply the section ${listed(unseen)}.`);
		for (const section of unseen) present.add(section);
	}
	for (const section of present) {
		for (const name of bounds.get(section) ?? []) {
			link.symbols.define(name, State.linker, -1, 0);
			open.delete(name);
		}
	}
}

function usersOf(link: ElfLink, open: Set<NameId>): Unresolved[] {
	const marks = new NameMarks([...open, ...link.redirectedNames()]);
	const byName = new Map<NameId, Unresolved>();

	function add(user: LoadedModule, written: NameId): void {
		const name = link.target(written, user.module);
		let suspect = byName.get(name);
		if (!suspect) {
			if (!open.has(name)) return;
			suspect = {name, users: [user]};
			byName.set(name, suspect);
		} else if (suspect.users[suspect.users.length - 1] !== user) suspect.users.push(user);
		if (name !== written) suspect.referencedAs = written;
	}

	for (const user of open.size > 0 ? link.loaded : []) {
		if (link.misfits.has(user)) continue;
		const {count, names, flags, versions} = link.tables[user.index]!;
		const ignored = SymbolFlag.defined | (user.module.kind === 'object' ? 0 : SymbolFlag.weak);
		for (let row = marks.nextIn(names, 0); row < count; row = marks.nextIn(names, row + 1)) {
			if (!(flags[row]! & ignored) && !versions?.[row]) add(user, names[row]!);
		}
	}
	return [...byName.values()];
}

function missingVersions(link: ElfLink): Unresolved[] {
	const missing = link.versionedReferences.filter(({name, version}) => !link.hasVersion(name, version));
	return [...groupBy(missing, ({name, version}) => `${name}@${version}`).values()].map(references => ({
		name: references[0]!.name,
		version: references[0]!.version,
		users: unique(references.map(reference => reference.user)),
	}));
}

/** What an object's reference amounts to. 'if-live' is an error only with a live relocation. */
type Verdict = 'error' | 'if-live' | 'allowed';

/** The suspects that this module's references turn into errors. */
function errorsIn(link: ElfLink, liveness: Liveness, user: LoadedModule, suspects: Unresolved[]): Unresolved[] {
	const {symbols, rules} = link;
	if (user.module.kind !== 'object') {
		return suspects.filter(({name, version}) => {
			const state = version ? State.undefined : symbols.state[name];
			if (state === State.undefined)
				return checksSharedLibraries(link) && rules.reportsForShared(link, user, name, version);
			return state !== State.shared && rules.reportsHidden(link, user, liveness.keepsDefinition(name));
		});
	}
	const isStrongHere = lazy(() => strongReferences(link, user));
	const verdictOn = ({name, version}: Unresolved): Verdict => {
		// A version must be tied to a library now, and no other file can supply a hidden symbol later.
		if (version !== undefined) return 'if-live';
		const isHidden = symbols.isWanted(name, Want.hidden);

		if (symbols.state[name] === State.shared) return isHidden ? 'if-live' : 'error';
		const isStrong = rules.judgesEachReference
			? isStrongHere().has(name) || losesWeakness(link, name)
			: symbols.isOpen(name);
		if (symbols.state[name] !== State.undefined || !isStrong || rules.forgives?.(link, name)) return 'allowed';
		if (isHidden) return rules.checksUnusedHidden && !link.options.gcSections ? 'error' : 'if-live';
		return checksObjects(link) ? 'if-live' : 'allowed';
	};
	const verdicts = groupBy(suspects, verdictOn);
	const candidates = verdicts.get('if-live') ?? [];
	const live = liveness.liveReferences(user, new Set(candidates.map(suspect => suspect.name)));
	return [...(verdicts.get('error') ?? []), ...candidates.filter(suspect => live.has(suspect.name))];
}

function strongReferences(link: ElfLink, user: LoadedModule): Set<NameId> {
	const {count, names, flags} = link.tables[user.index]!;
	const strong = new Set<NameId>();
	for (let row = 0; row < count; row++) {
		if (!(flags[row]! & (SymbolFlag.defined | SymbolFlag.weak))) strong.add(link.target(names[row]!, user.module));
	}
	return strong;
}

/** Adds the names that options and scripts insist on. */
function withRequired(link: ElfLink, unresolved: Unresolved[], exports: Exports): Unresolved[] {
	const {options, symbols, rules} = link;
	const insist = (text: string, requiredBy: string): void => {
		const name = link.id(text);
		if (symbols.state[name] !== State.undefined) return;
		const known = unresolved.find(symbol => symbol.name === name);
		if (known) known.requiredBy ??= requiredBy;
		else unresolved.push({name, users: [], requiredBy});
	};
	for (const name of options.requireDefined) insist(name, '--require-defined');
	for (const {name, provided, uses, file} of assignmentsOf(link)) {
		const id = link.id(name);
		if (provided && !(symbols.state[id] === State.linker && symbols.isWanted(id, Want.byObject))) continue;
		for (const used of uses) insist(used, file);
	}
	if (!(options.allowUndefinedVersion ?? rules.allowsUndefinedVersion)) {
		for (const {pattern, exact, cxx, scope} of exports.versionPatterns) {
			if (exact && !cxx && scope === 'global') insist(pattern, 'the version script');
		}
	}
	return unresolved;
}
