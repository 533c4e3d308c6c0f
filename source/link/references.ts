import {type Module, moduleLabel, type UseVisitor, visitUses} from '../formats/module.js';
import {NameMarks} from '../formats/name-marks.js';
import type {NameId} from '../formats/name-pool.js';
import {demangle, parseName} from '../names/parse-name.js';
import {memoized} from '../support/collections.js';
import {unlessDamaged} from '../support/errors.js';
import {perResolution} from './graph/per-resolution.js';
import type {LoadedModule, Reference, Resolution, Unresolved} from './resolution.js';

/** The first place at which one function or variable uses a symbol. */
interface Site {
	/** Raw. Absent where no symbol covers the place. */
	owner?: string;
	/** -1 when only the module is known. */
	section: number;
	offset: number;
}

type SitesByName = Map<NameId, Map<string | undefined, Site>>;

const somewhere: Site = {section: -1, offset: 0};

const nameInTables = (symbol: Unresolved): NameId => symbol.referencedAs ?? symbol.name;

/** A module's relocations are scanned once for all the unresolved names, however many of them it uses. */
const scansOf = perResolution(resolution => ({
	names: new NameMarks(resolution.unresolved.map(nameInTables)),
	sites: new Map<LoadedModule, SitesByName | undefined>(),
}));

/** Undefined when the module cannot tell. */
function scan(resolution: Resolution, user: LoadedModule, names: NameMarks): SitesByName | undefined {
	return unlessDamaged(() => {
		const {module} = user;
		const graph = module.kind === 'object' ? module.graph?.() : undefined;
		if (!graph) return undefined;
		const sites: SitesByName = new Map();
		const {count, names: ownNames} = module.symbols;
		const rows = new Uint8Array(count);
		for (let row = names.nextIn(ownNames, 0); row < count; row = names.nextIn(ownNames, row + 1)) {
			rows[row] = 1;
			sites.set(ownNames[row]!, new Map());
		}
		// Few sections use one of the names, so only those are asked about.
		let [latest, isLive] = [-1, true];
		const visit: UseVisitor = (section, offset, row) => {
			if (section !== latest) [latest, isLive] = [section, resolution.isLive?.(user, section) ?? true];
			if (!isLive) return;
			const found = sites.get(ownNames[row]!)!;
			const owner = graph.ownerAt(section, offset);
			if (!found.has(owner)) found.set(owner, {owner, section, offset});
		};
		visitUses(graph, rows, visit, true);
		return sites;
	});
}

function sitesIn(resolution: Resolution, user: LoadedModule, name: NameId): ReadonlyMap<unknown, Site> | undefined {
	const {names, sites} = scansOf(resolution);
	if (names.has(name) && !sites.has(user)) sites.set(user, scan(resolution, user, names));
	const found = names.has(name) ? sites.get(user) : scan(resolution, user, new NameMarks([name]));
	return found?.get(name);
}

function* sitesOf(resolution: Resolution, symbol: Unresolved): Generator<[LoadedModule, Site]> {
	let isEmpty = true;
	for (const user of symbol.users) {
		for (const site of sitesIn(resolution, user, nameInTables(symbol))?.values() ?? [somewhere]) {
			isEmpty = false;
			yield [user, site];
		}
	}
	// Some linkers want a name that is only listed in a symbol table, or in a directive.
	if (isEmpty && symbol.users[0]) yield [symbol.users[0], somewhere];
}

/** As the source spells it: `main`, where Mach-O and 32-bit Windows have `_main`. */
function functionName(raw: string, module: Module): string {
	if (module.platform === 'elf') return demangle(raw);
	const {scheme, identifier, text} = parseName(raw, module);
	return scheme === 'c' ? identifier : text;
}

/** One function or module uses many unresolved names, and need not be put into words for each. */
const wordingOf = perResolution(({plan}) => ({
	functions: new Map<string, string>(),
	labelOf: memoized((module: Module) => moduleLabel(module, plan.cwd)),
}));

function describe({module}: LoadedModule, {owner, section, offset}: Site, resolution: Resolution): Reference {
	const {functions, labelOf} = wordingOf(resolution);
	const reference: Reference = {module: labelOf(module)};
	if (owner !== undefined) {
		reference.from = functions.get(owner) ?? functionName(owner, module);
		functions.set(owner, reference.from);
	}
	const place = section < 0 ? undefined : unlessDamaged(() => module.lineAt?.(section, offset));
	return {...reference, ...place};
}

function usesOutsideModules({requiredBy, reportedUses = []}: Unresolved): Reference[] {
	return requiredBy === undefined ? reportedUses : [{module: requiredBy}, ...reportedUses];
}

/**
 * One reference for each function that uses the symbol from live code, in load order. Modules past the `limit` are
 * not read. A symbol that is resolved may be asked about too, as `{name, users}`.
 */
export function referencesTo(
	resolution: Resolution,
	symbol: Unresolved,
	limit = Number.POSITIVE_INFINITY,
): Reference[] {
	const references = usesOutsideModules(symbol).slice(0, limit);
	if (references.length >= limit) return references;
	for (const [user, site] of sitesOf(resolution, symbol)) {
		if (references.push(describe(user, site, resolution)) >= limit) break;
	}
	return references;
}

/** How many `referencesTo` would give, without reading line tables or demangling. */
export function countReferences(resolution: Resolution, symbol: Unresolved): number {
	const name = nameInTables(symbol);
	const inModules = symbol.users.reduce((sum, user) => sum + (sitesIn(resolution, user, name)?.size ?? 1), 0);
	return usesOutsideModules(symbol).length + (inModules || Math.min(1, symbol.users.length));
}
