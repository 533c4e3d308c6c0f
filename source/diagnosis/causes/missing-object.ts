import path from 'node:path';
import type {SourceEntity} from '../../cxref/source-facts.js';
import type {Module} from '../../formats/module.js';
import {nameOf} from '../../formats/name-pool.js';
import {SymbolFlag} from '../../formats/symbol-table.js';
import {modifiedAt} from '../../support/paths.js';
import {counted, listed} from '../../support/text.js';
import {type Cause, found, type Outcome, ruledOut, type Subject} from '../cause.js';
import type {Confidence} from '../diagnosis.js';
import {withIncludes} from '../fixes/add-source.js';
import {adviceToAddSource} from '../fixes/build-advice.js';
import type {Investigation} from '../investigation.js';
import {type Definition, flagsOf} from '../search/definitions.js';
import {headerMacros} from '../search/header-macros.js';
import {atItsInclusion, headersOf} from '../search/inclusions.js';
import {isMain} from '../search/known-names.js';
import {isSourceName, stemOf} from '../search/library-names.js';
import {definedNames, flagsIn} from '../search/linked-libraries.js';
import {isAside, remoteness} from '../search/remoteness.js';
import {isClassData, keyFunctionBodies} from '../search/source-classes.js';
import {externalDefinitions, hasSources, publicDefinitions, uncompiled} from '../search/source-definitions.js';
import {isTemplate, templateArgumentsOf} from '../search/source-match.js';

/** Names that an object would define a second time if it joined the link. */
function clashesOf(module: Module, link: Investigation): string[] {
	const strong = definedNames(module, SymbolFlag.weak | SymbolFlag.comdat | SymbolFlag.common);
	return strong.flatMap(name => {
		const definer = link.resolution.definerOf(name);
		if (typeof definer !== 'object' || definer.reason.kind !== 'command-line') return [];
		const yields = definer.module.kind !== 'object' || flagsIn(definer.module, name) & SymbolFlag.weak;
		return yields ? [] : [nameOf(name)];
	});
}

/** Where the missing code belongs: in the shared library that needs it, or else in this link. */
function destinationOf(symbol: Subject, link: Investigation): string {
	const {users} = symbol.unresolved;
	const onlyShared = users.length > 0 && users.every(({module}) => module.kind !== 'object');
	return onlyShared ? `the link of ${link.userOf(symbol)}` : 'the link';
}

/** Examples and tests each have a main, and none of them is this program's. */
function isOtherProgram({name}: Subject, file: string, link: Investigation): boolean {
	return isMain(name) && isAside(path.dirname(file), link);
}

function staleArchives(object: string, link: Investigation): string[] {
	return link.resolution.inputs
		.filter(({file}) => {
			if (file?.kind !== 'archive' || link.places.isInstalled(file.archive.path)) return false;
			return file.archive.members().some(({name}) => name === path.basename(object));
		})
		.map(input => `${link.written(input)} has a member of that name without it, and may need rebuilding`);
}

/** Another file's chance copy of an inline function or template is not where the definition belongs. */
function trustInObject({name}: Subject, definition: Definition, hasRivals: boolean): Confidence {
	const isCopy = (flagsOf(definition) & SymbolFlag.weak) !== 0 && !isClassData(name);
	if (isCopy) return isTemplate(name) ? 'likely' : 'possible';
	return hasRivals ? 'likely' : 'certain';
}

export const unlinkedObject: Cause = {
	id: 'missing-object',
	stage: 'direct',
	async check(symbol, link) {
		const {projectObjects} = link.exact;
		const [best, ...others] = (await link.exact.usable(projectObjects, symbol))
			.filter(definition => !isOtherProgram(symbol, definition.path, link))
			.map(definition => ({definition, clashes: clashesOf(definition.module, link)}))
			.sort(
				(a, b) =>
					a.clashes.length - b.clashes.length ||
					remoteness(a.definition.path, link) - remoteness(b.definition.path, link),
			);
		if (!best) return link.noneInFiles(`not in ${counted(projectObjects.size, 'unlinked object')}`);
		const {definition, clashes} = best;
		const file = link.shown(definition.path);
		const rivals = others.map(rival => link.shown(rival.definition.path));
		const evidence = staleArchives(definition.path, link);
		if (rivals.length > 0) evidence.push(`also in ${listed(rivals)}; link only one of them`);
		const summary = `${file} defines it, and is not on the link line`;
		if (clashes.length > 0) {
			return found({
				confidence: 'possible',
				title: `Move it out of ${file}`,
				summary,
				evidence: [...evidence, `${file} also defines ${listed(clashes)}, which the link already has`],
				fix: `${file} cannot be linked as it is. Move the definition into a file of its own, and link that.`,
			});
		}
		return found({
			confidence: trustInObject(symbol, definition, rivals.length > 0),
			title: `Add ${file}`,
			summary,
			evidence: [`defined in ${file}`, ...evidence],
			fix: `Add ${file} to ${destinationOf(symbol, link)}.`,
			buildAdvice: adviceToAddSource(link, definition.path),
			repairs: [[{kind: 'add-object', path: definition.path}]],
		});
	},
};

/** Source text that would give the symbol if its file were compiled, and what else there is to say of it. */
interface Lead {
	entities: SourceEntity[];
	note?: string;
}

/** A template's body serves other files where its own file instantiates it explicitly. */
async function instantiatedBodies({name}: Subject, link: Investigation): Promise<SourceEntity[]> {
	const squeezed = (text: string): string => text.replace(/\s|\b(\w+::)+/g, '');
	const template = name.templateArguments ? name.identifier : name.scope.findLast(part => part.templateArguments)?.name;
	const wanted = squeezed(templateArgumentsOf(name));
	// A class among the arguments may be written under a typedef, and a function's may be left to deduction.
	const isWanted = (line: string): boolean =>
		line.includes(`${template}(`) || line.includes(/<.*</.test(wanted) ? `${template}<` : `${template}${wanted}`);
	return (await link.inSources(name)).filter(({isDefinition, templateHeader, file}) => {
		if (!isDefinition || !templateHeader || !isSourceName(file)) return false;
		const instantiations = link.origins.textOf(file).match(/(?<!extern\s+)\btemplate\s+\w[^;{]*;/g) ?? [];
		return instantiations.map(squeezed).some(isWanted);
	});
}

/** A header gives a library's functions a prefix with `#define open lib_open`, which renames their definitions too. */
async function renamedDefinitions(symbol: Subject, link: Investigation): Promise<Lead | undefined> {
	const {name} = symbol;
	const macro = link.once(headerMacros).byReplacement.get(name.identifier);
	if (!macro) return undefined;
	const written = {...symbol, name: {...name, identifier: macro.name}};
	const definitions = await publicDefinitions(written, link);
	const entities = definitions.filter(({file}) => headersOf(file, link).has(macro.header));
	const note = `${link.shown(macro.header)} renames ${macro.name} to ${name.identifier}`;
	return entities.length > 0 ? {entities, note} : undefined;
}

async function leadFor(symbol: Subject, link: Investigation): Promise<Lead> {
	if (isClassData(symbol.name)) {
		const note = "it is emitted with the class's first virtual function that is not inline";
		return {entities: await keyFunctionBodies(symbol.name, link), note};
	}
	const entities = await externalDefinitions(symbol, link);
	if (entities.length > 0) return {entities: entities.map(entity => atItsInclusion(entity, link))};
	if (isTemplate(symbol.name)) return {entities: await instantiatedBodies(symbol, link)};
	const renamed = await renamedDefinitions(symbol, link);
	if (renamed) return renamed;
	if ((await link.twins.of(symbol.name)).some(twin => !twin.system)) return {entities: []};
	return {
		entities: await publicDefinitions(symbol, link),
		note: 'one side is C and the other C++, so the declaration may need extern "C" as well',
	};
}

/** The file has an object after all: one that was judged already, or one that lacks the name for a false condition. */
async function wasCompiled(symbol: Subject, {conditions, file}: SourceEntity, link: Investigation): Promise<boolean> {
	const defining = (await link.exact.usable(link.exact.projectObjects, symbol)).map(definition => definition.path);
	const objects = conditions.length > 0 ? link.places.projectObjects() : defining;
	return objects.some(object => stemOf(object) === stemOf(file));
}

function compileSource(symbol: Subject, {entities, note}: Lead, link: Investigation): Outcome {
	const distance = ({file}: SourceEntity): number => remoteness(file, link);
	const entity = entities.toSorted((a, b) => distance(a) - distance(b))[0]!;
	const rivals = entities.filter(other => other.file !== entity.file);
	const file = link.shown(entity.file);
	const evidence = [link.quote(entity), ...(note ? [note] : [])];
	if (rivals.length > 0) evidence.push(`also defined at ${listed(rivals.map(other => link.at(other)))}`);
	const isClearChoice = rivals.every(other => distance(other) > distance(entity));
	return found({
		confidence: 'likely',
		title: `Compile ${file}`,
		summary: `${file} defines it, and no module of the link was compiled from that file`,
		evidence,
		fix: `Compile ${file} and add it to ${destinationOf(symbol, link)}.`,
		buildAdvice: adviceToAddSource(link, entity.file),
		location: entity,
		repairs: isClearChoice ? withIncludes({kind: 'add-object', path: entity.file}, entity.file, link) : undefined,
	});
}

export const uncompiledSource: Cause = {
	id: 'missing-object',
	stage: 'deep',
	async check(symbol, link) {
		const lead = await leadFor(symbol, link);
		const entities: SourceEntity[] = [];
		for (const entity of await uncompiled(lead.entities, link)) {
			if (!isOtherProgram(symbol, entity.file, link) && !(await wasCompiled(symbol, entity, link))) {
				entities.push(entity);
			}
		}
		if (entities.length === 0) return link.noneInSources('uncompiled definition');
		return compileSource(symbol, {...lead, entities}, link);
	},
};

/** The source has the definition, but the object on the line was compiled before it was written. */
export const staleObject: Cause = {
	id: 'missing-object',
	stage: 'deep',
	async check(symbol, link) {
		for (const entity of await externalDefinitions(symbol, link)) {
			const module = isSourceName(entity.file) ? await link.origins.moduleOf(entity.file) : undefined;
			if (!module || isSourceName(module.path) || entity.conditions.length > 0) continue;
			const [source, object] = [link.shown(entity.file), link.label(module)];
			const isNewer = (modifiedAt(entity.file) ?? 0) > (modifiedAt(module.path) ?? 0);
			return found({
				confidence: isNewer ? 'likely' : 'possible',
				title: `Rebuild ${object}`,
				summary: `${source} defines it, but ${object}, which was compiled from that file, does not`,
				evidence: [
					link.quote(entity),
					isNewer ? `${source} is newer than ${object}` : 'a macro may rename it, or the file was changed since',
				],
				fix: `Compile ${source} again, and rebuild ${link.shown(module.path)}.`,
				location: entity,
			});
		}
		return hasSources(link) ? ruledOut('no object is older than a definition of it') : undefined;
	},
};
