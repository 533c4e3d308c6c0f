import type {NameId} from '../../formats/name-pool.js';
import {isDefined, SymbolFlag} from '../../formats/symbol-table.js';
import type {DifferenceKind, SymbolName} from '../../names/symbol-name.js';
import {type Cause, found, type Outcome, type Subject} from '../cause.js';
import type {Confidence} from '../diagnosis.js';
import type {Investigation} from '../investigation.js';
import {flagsOf} from '../search/definitions.js';
import {stemOf} from '../search/library-names.js';
import {
	atPlace,
	describeDifference,
	differsIn,
	differsOnlyIn,
	haveOwnHeaders,
	isKnownApart,
	type NearMiss,
	nearMisses,
	quotes,
	sideBySide,
} from '../search/near-miss.js';
import {scopeIsClass} from '../search/source-classes.js';
import {declarationInSource, definitionInSource} from '../search/source-definitions.js';
import {definitionHead, entitiesFor, has, isMangled, isMember, qualified, scopeOf} from '../search/source-match.js';
import type {Twin} from '../search/twins.js';

/** What follows from a function's being a member or not, besides its scope. */
const membership: DifferenceKind[] = ['scope', 'qualifiers', 'convention', 'access', 'member-kind'];
const mostCandidates = 12;

/** A member operator's object is a free operator's first parameter. */
function isFreeFormOf(member: SymbolName, free: SymbolName): boolean {
	const [object, ...rest] = free.parameters ?? [];
	const owner = member.scope.at(-1)?.name;
	if (!member.identifier.startsWith('operator') || !object || rest.length !== member.parameters?.length) return false;
	return object.text.split(/\W+/).includes(owner ?? '-') && free.scope.length < member.scope.length;
}

function isCandidate({name}: Subject, miss: NearMiss): boolean {
	const {twin} = miss;
	if (twin.system || scopeOf(twin.name) === scopeOf(name)) return false;
	if (twin.mergeable && name.entity === 'function') return false;
	if (isFreeFormOf(name, twin.name)) return true;
	if (isMangled(twin.name) && isMangled(name)) return differsIn(miss, 'scope') && differsOnlyIn(miss, ...membership);
	// The Itanium ABI leaves a global variable's name plain.
	const scoped = isMangled(twin.name) ? twin.name : name;
	return scoped.entity === 'variable' && !(flagsOf(twin.definition) & SymbolFlag.function);
}

function usedNames({resolution, places}: Investigation): Set<NameId> {
	const own = resolution.loaded.filter(({module}) => !places.isInstalled(module.path));
	return new Set(
		own.flatMap(({module: {symbols}}) => Array.from(symbols.names).filter((_, row) => !isDefined(symbols.flags[row]!))),
	);
}

/** One scope lies within the other, as when a qualifier or a namespace's braces are forgotten. */
function areNested(a: SymbolName, b: SymbolName): boolean {
	const [shorter, longer] = a.scope.length < b.scope.length ? [a.scope, b.scope] : [b.scope, a.scope];
	return shorter.length < longer.length && shorter.every(part => longer.some(({name}) => name === part.name));
}

/** Two classes may well have members of one name; a forgotten qualifier or namespace is another matter. */
async function chanceOfSlip(symbol: Subject, twin: Twin, link: Investigation): Promise<Confidence | undefined> {
	const {name} = symbol;
	if (await isKnownApart(symbol, twin, link)) return undefined;
	const namesItsClass = name.entity !== 'function' && name.entity !== 'variable';
	if (namesItsClass || name.scope.at(-1)?.name === twin.name.scope.at(-1)?.name) return 'likely';
	if (await haveOwnHeaders(name, twin.name, link)) return undefined;
	const isMemberThere = (await link.inSources(twin.name)).some(isMember);
	if (areNested(name, twin.name)) {
		// A member that its class declares is no free function gone astray, unless a stray prototype makes it one.
		const isStray = (await declarationInSource(name, link))?.language !== 'header';
		return !isMemberThere || (name.scope.length < twin.name.scope.length && isStray) ? 'likely' : undefined;
	}
	const entities = await link.inSources(name);
	if (isMemberThere || entities.some(isMember)) return undefined;
	if (entities.length > 0) return 'likely';
	const inClass = (await scopeIsClass(name, link)) || (await scopeIsClass(twin.name, link));
	return inClass || link.once(usedNames).has(twin.definition.name) ? undefined : 'possible';
}

const placeOf = (name: SymbolName): string => scopeOf(name) || 'the global scope';

async function explain(symbol: Subject, miss: NearMiss, confidence: Confidence, link: Investigation): Promise<Outcome> {
	const {name} = symbol;
	const {twin} = miss;
	const declaration = await declarationInSource(name, link);
	const definition = await definitionInSource(twin.name, link);
	const evidence = [
		...sideBySide(symbol, twin, link),
		...miss.differences.filter(({kind}) => kind !== 'scope').map(describeDifference),
		...quotes([declaration, definition], link),
	];
	const opened = definition?.usingNamespaces.find(namespace => scopeOf(name).startsWith(namespace));
	if (opened) evidence.push(`"using namespace ${opened}" finds names there, but does not put a definition there`);
	const unqualified = twin.name.scope.length < name.scope.length ? definition : undefined;
	return found({
		confidence,
		title: unqualified ? `Define it as ${qualified(name)}` : `Match the scope of ${name.identifier}`,
		summary: `${link.label(twin.definition.module)} defines it in ${placeOf(twin.name)}, but it is wanted in ${placeOf(name)}`,
		evidence,
		fix: unqualified
			? `Qualify the definition at ${link.at(unqualified)}:\n${definitionHead(declaration ?? unqualified, name)}`
			: `Put the declaration${atPlace(declaration, link)} and the definition into one scope: ${qualified(name)} or ${qualified(twin.name)}.`,
		location: unqualified ?? declaration ?? definition,
		twin: twin.name,
	});
}

/** Copied from its class or namespace without a qualifier, a private and unused definition leaves no symbol. */
async function unqualifiedInSource({name}: Subject, link: Investigation): Promise<Outcome> {
	let member = (await link.inSources(name)).find(isMember);
	if (name.scope.length > 0) member ??= await declarationInSource(name, link);
	if (!member || (await definitionInSource(name, link))) return undefined;
	const {entities, uses} = await link.facts(name.identifier);
	const stray = entitiesFor({...name, scope: name.scope.slice(0, -1)}, entities).find(
		entity =>
			entity.isDefinition &&
			!entity.insideFunction &&
			has(entity, 'static', 'inline', 'const') &&
			(stemOf(entity.file) === stemOf(member.file) || entity.usingNamespaces.includes(scopeOf(name))) &&
			!uses.some(use => use.file === entity.file),
	);
	if (!stray) return undefined;
	return found({
		confidence: 'likely',
		title: `Define it as ${qualified(name)}`,
		summary: `${link.shown(stray.file)} defines a private ${name.identifier} of its own, not the member of ${scopeOf(name)}`,
		evidence: quotes([member, stray], link),
		fix: `Qualify the definition at ${link.at(stray)}:\n${definitionHead(member, name)}`,
		location: stray,
	});
}

/** A definition belongs to the scope that it names, whatever was declared elsewhere. */
export const scope: Cause = {
	id: 'scope',
	stage: 'deep',
	async check(symbol, link) {
		const misses = (await nearMisses(symbol, link)).filter(miss => isCandidate(symbol, miss));
		let doubtful: NearMiss | undefined;
		for (const miss of misses.slice(0, mostCandidates)) {
			const confidence = await chanceOfSlip(symbol, miss.twin, link);
			if (confidence === 'likely') return explain(symbol, miss, confidence, link);
			if (confidence) doubtful ??= miss;
		}
		if (doubtful) return explain(symbol, doubtful, 'possible', link);
		return (await unqualifiedInSource(symbol, link)) ?? link.noneInFiles('not defined in a related class or namespace');
	},
};
