import path from 'node:path';
import type {ResolvedInput} from '../../link/resolution.js';
import {linkers} from '../../link/resolve.js';
import {unique} from '../../support/collections.js';
import {quoteCommand} from '../../support/shell.js';
import {counted, listed} from '../../support/text.js';
import {type Cause, found, type Outcome, ruledOut, type Subject} from '../cause.js';
import type {Confidence} from '../diagnosis.js';
import type {Edit} from '../edit.js';
import {adviceToAddLibrary} from '../fixes/build-advice.js';
import {implicitUser} from '../fixes/implicit-user.js';
import {libraryWords} from '../fixes/library-words.js';
import {lacksPic} from '../fixes/position-independence.js';
import type {Investigation} from '../investigation.js';
import type {Definition} from '../search/definitions.js';
import {isMain, isPlainlyOwnCxx} from '../search/known-names.js';
import {type LibraryChoice, libraryFor} from '../search/library-for.js';
import {isRunTimeOnly, libraryStem} from '../search/library-names.js';
import {trustIn} from '../search/library-trust.js';
import type {Shelf} from '../search/shelf.js';

interface Addition {
	words: string;
	advice: string[];
	needsPic: boolean;
}

const additions = (): Map<string, Addition> => new Map();

/** Hundreds of symbols may lead to one library, and its wording takes a look at the disk. */
function additionOf({path: file, module}: Definition, link: Investigation): Addition {
	let addition = link.once(additions).get(file);
	if (!addition) {
		addition = {
			words: quoteCommand(libraryWords(file, link.plan)),
			advice: adviceToAddLibrary(link, file),
			needsPic: lacksPic(module, link.plan),
		};
		link.once(additions).set(file, addition);
	}
	return addition;
}

function addLibrary(
	symbol: Subject,
	choice: LibraryChoice,
	confidence: Confidence,
	link: Investigation,
	more: string[] = [],
): Outcome {
	const {module, path: file} = choice.definition;
	const {words, advice, needsPic} = additionOf(choice.definition, link);
	const stem = libraryStem(file);
	const evidence = [
		`defined in ${link.label(module)}${module.importedFrom ? `, for ${module.importedFrom}` : ''}`,
		...more,
	];
	if (choice.rivals.length > 0) evidence.push(`also in ${listed(choice.rivals)}`);
	if (isRunTimeOnly(file) && link.places.isInstalled(file)) {
		evidence.push(`there is no lib${stem}.so beside it; its development package has that`);
	}
	if (/^[^-].*\.a$/.test(words)) evidence.push(`the same as -L${link.shown(path.dirname(file))} -l${stem}`);
	const {linker} = link.plan;
	const where =
		linkers[linker].orderMatters || linker === 'reported' ? ', after the objects and libraries that use it' : '';
	const implicit = linkers[linker].orderMatters && implicitUser(symbol);
	if (implicit) evidence.push(`the compiler adds ${implicit} last, so name that too, before ${words}`);
	const add: Edit = {kind: 'add-library', path: file};
	const first = needsPic ? ` Compile ${path.basename(file)} again with -fPIC first.` : '';
	return found({
		confidence,
		title: `Add ${words}`,
		summary: `${path.basename(file)} defines it, and is not ${linker === 'loader' ? 'among the dependencies' : 'on the link line'}`,
		evidence,
		fix:
			linker === 'loader'
				? `Link ${link.userOf(symbol)} again with ${words}.`
				: `Add ${words} to the link${where}.${first}`,
		buildAdvice: advice,
		repairs: [implicit ? [{kind: 'add-option', words: [implicit]}, add] : [add]],
	});
}

/** A shared library that comes in only as another's dependency does not serve the program's own references. */
export const indirectLibrary: Cause = {
	id: 'missing-library',
	stage: 'direct',
	async check(symbol, link) {
		for (const reached of await link.exact.usable(link.exact.onLine, symbol)) {
			const [input, ...again] = link.exact.inputsByPath().get(reached.path)!;
			if (input?.status !== 'indirect' || again.length > 0 || link.plan.linker === 'loader') continue;
			const stem = libraryStem(reached.path) ?? '';
			if (/^(stdc\+\+|c\+\+(abi)?|gfortran|c|gcc_s|gomp|omp|\w+san)$/.test(stem)) continue;
			const own = await libraryFor(symbol, link.exact.named([stem]), link);
			const linkName = reached.path.replace(/\.so\.[\d.]+$/, '.so');
			const definition = own?.definition ?? {
				...reached,
				path: link.places.projectLibraries().includes(linkName) ? linkName : reached.path,
			};
			const through = input.parent ? link.written(input.parent) : 'another library';
			const why = `it is reached only as a dependency of ${through}, which does not count ("DSO missing from command line")`;
			return addLibrary(symbol, {definition, rivals: []}, 'certain', link, [why]);
		}
		return undefined;
	},
};

const lostInputs = ({resolution}: Investigation): ResolvedInput[] =>
	resolution.inputs.filter(({path: file, parent}) => !file && parent);

/** The dependency that stands for this library, where that was not found. */
function lostInput({definition}: LibraryChoice, link: Investigation): ResolvedInput | undefined {
	const stem = libraryStem(definition.path);
	return link.once(lostInputs).find(({input}) => libraryStem(input.name) === stem);
}

function lostDependency(choice: LibraryChoice, link: Investigation): string[] {
	const lost = lostInput(choice, link);
	if (!lost || link.plan.linker !== 'bfd') return [];
	const folder = link.shown(path.dirname(choice.definition.path));
	return [
		`${link.written(lost.parent!)} depends on ${lost.input.name}, but GNU ld looks for that in -rpath-link folders, not -L ones (-Wl,-rpath-link,${folder})`,
	];
}

/** Many installed libraries have a main by accident. One that is meant to supply it is named for a linked one. */
function suppliesMain({definition: {path: file}}: LibraryChoice, link: Investigation): boolean {
	if (!link.places.isInstalled(file)) return file.endsWith('.a') || /main/i.test(path.basename(file));
	const partner = /^(.+?)_?main$/i.exec(libraryStem(file) ?? '')?.[1];
	return partner !== undefined && link.links(partner);
}

async function libraryOn(shelf: Shelf, symbol: Subject, link: Investigation): Promise<LibraryChoice | undefined> {
	const choice = await libraryFor(symbol, shelf, link);
	return choice && !isPlainlyOwnCxx(symbol.id) && isMain(symbol.name) && !suppliesMain(choice, link)
		? undefined
		: choice;
}

export const projectLibrary: Cause = {
	id: 'missing-library',
	stage: 'direct',
	async check(symbol, link) {
		const choice = await libraryOn(link.exact.projectLibraries, symbol, link);
		if (!choice || (link.plan.linker === 'loader' && lostInput(choice, link))) return undefined;
		// An installed package's folder also holds its all-in-one libraries, which are no real rivals.
		const contested = choice.rivals.length > 0 && !link.places.isInstalled(choice.definition.path);
		return addLibrary(symbol, choice, contested ? 'likely' : 'certain', link, lostDependency(choice, link));
	},
};

async function fromMachine(symbol: Subject, shelf: Shelf, link: Investigation): Promise<Outcome> {
	const choice = await libraryOn(shelf, symbol, link);
	if (!choice) return undefined;
	const trust = await trustIn(symbol, choice.definition, link);
	const doubt = trust === 'possible' ? ['the name may match by chance: another definition seems to be meant'] : [];
	const confidence = trust === 'certain' && shelf === link.exact.strayLibraries ? 'likely' : trust;
	return addLibrary(symbol, choice, confidence, link, [...doubt, ...lostDependency(choice, link)]);
}

export const systemLibrary: Cause = {
	id: 'missing-library',
	stage: 'deep',
	async check(symbol, link) {
		const {systemLibraries, projectLibraries} = link.exact;
		const searched = counted(projectLibraries.size + systemLibraries.size, 'library', 'libraries');
		return (await fromMachine(symbol, systemLibraries, link)) ?? ruledOut(`not in ${searched} searched`);
	},
};

export const strayLibrary: Cause = {
	id: 'missing-library',
	stage: 'last',
	check: (symbol, link) => fromMachine(symbol, link.exact.strayLibraries, link),
};

/** While an input is absent or unreadable, it is the first suspect for every name that nothing else defines. */
export const failedInput: Cause = {
	id: 'missing-library',
	stage: 'deep',
	check(symbol, link) {
		const broken = link.resolution.faults.flatMap(fault =>
			fault.kind === 'library-not-found' || fault.kind === 'unreadable' ? [fault.input] : [],
		);
		const users = new Set(symbol.unresolved.users.map(user => user.input));
		const lost = link.once(lostInputs).filter(input => users.has(input.parent!) && !broken.includes(input));
		const names = unique([...broken.map(input => link.written(input)), ...lost.map(({input}) => input.name)]);
		if (names.length === 0) return undefined;
		const suspects = listed(names);
		return found({
			confidence: 'likely',
			title: `Supply ${suspects} first`,
			summary: `it is probably in ${suspects}, which could not be read`,
			evidence: lost.map(({input, parent}) => `${link.written(parent!)} depends on ${input.name}, which was not found`),
			fix:
				broken.length > 0
					? `Mend the problem with ${suspects}, then check again.`
					: `Install ${suspects}, or name its folder with -Wl,-rpath-link,FOLDER.`,
		});
	},
};
