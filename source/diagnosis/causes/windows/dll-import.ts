import path from 'node:path';
import type {SourceLine} from '../../../formats/module.js';
import {nameOf} from '../../../formats/name-pool.js';
import {runtimeWith} from '../../../link/coff/runtime-libraries.js';
import {libraryStem} from '../../../project/msvc/options.js';
import {type Cause, found, type Outcome, type Subject} from '../../cause.js';
import type {Edit} from '../../edit.js';
import {libraryWords} from '../../fixes/library-words.js';
import type {Investigation} from '../../investigation.js';
import type {Definition} from '../../search/definitions.js';
import {addLibraryFor, counterpartOf, inInputs, inProject, toolchainOf} from './windows-link.js';

const mostHeaders = 200;

interface StaticSwitch {
	macro: string;
	place: SourceLine & {text: string};
}

/** Each header that says dllimport, with the macro of the nearest condition above that speaks of a static build. */
function staticSwitches(link: Investigation): StaticSwitch[] {
	const headers = link.sources.extent().files.filter(file => /\.h\w*$/.test(file));
	return headers.slice(0, mostHeaders).flatMap(file => {
		const lines = link.sources.lines(file, 1, 2000);
		const imports = lines.findIndex(line => line.includes('dllimport'));
		const nearby = imports < 0 ? [] : [...lines.entries()].slice(Math.max(0, imports - 25), imports + 1);
		for (const [index, text] of nearby.reverse()) {
			const macro = /^\s*#\s*(?:el)?if.*?\b(\w*(?:STATIC|NO_?DLL)\w*)/.exec(text)?.[1];
			if (macro) return [{macro, place: {file, line: index + 1, text: text.trim()}}];
		}
		return [];
	});
}

/** The switch in the header that declares the symbol, or in one that it includes. */
async function switchFor(
	symbol: Subject,
	link: Investigation,
): Promise<{place?: StaticSwitch['place']; macro?: string}> {
	const declaration = (await link.inSources(symbol.name)).find(entity => !entity.isDefinition);
	if (!declaration) return {};
	const top = link.sources.lines(declaration.file, 1, declaration.line).join('\n');
	const isSeen = ({place}: StaticSwitch): boolean =>
		place.file === declaration.file || top.includes(path.basename(place.file));
	return link.once(staticSwitches).find(isSeen) ?? {place: declaration};
}

async function importOfStatic(
	symbol: Subject,
	plain: Definition,
	onLine: boolean,
	link: Investigation,
): Promise<Outcome> {
	const [file, user] = [link.shown(plain.path), link.userOf(symbol)];
	const {macro, place} = await switchFor(symbol, link);
	const isLibrary = plain.module.member !== undefined;
	const define = toolchainOf(link) === 'msvc' ? '/D' : '-D';
	const recompile = macro
		? `Compile the modules that use ${file} with ${define}${macro}`
		: `Take __declspec(dllimport) off the declaration${isLibrary ? ' (most libraries have a NAME_STATIC macro for that)' : ''}`;
	// The DLL's import library would do as well as a recompile.
	const forDll = link
		.once(inProject)
		.get(symbol.id)
		?.find(({module}) => module.importedFrom);
	const [input] = link.exact.inputsByPath().get(plain.path) ?? [];
	const repairs: Edit[][] | undefined = forDll &&
		input && [
			[{kind: 'replace-input', input: input.input, words: libraryWords(forDll.path, link.plan)}],
			[{kind: 'add-library', path: forDll.path}],
		];
	const instead = forDll ? `, or link the import library ${link.shown(forDll.path)} in its place` : '';
	return found({
		confidence: onLine ? 'certain' : 'likely',
		title: macro ? `Compile with ${define}${macro}` : 'Remove dllimport',
		summary: `it is declared __declspec(dllimport), but ${file} is ${isLibrary ? 'a static library' : 'an object'}, not a DLL's import library`,
		evidence: [
			`${user} wants the import slot ${symbol.name.raw}`,
			`${link.label(plain.module)} defines plain ${nameOf(plain.name)}`,
			...(place ? [link.quote(place)] : []),
		],
		fix: `${recompile}${onLine ? '' : `, and add ${file} to the link`}${instead}.`,
		repairs,
		location: place,
	});
}

async function plainUseOfImport(
	symbol: Subject,
	slot: Definition,
	onLine: boolean,
	link: Investigation,
): Promise<Outcome> {
	const declaration = (await link.inSources(symbol.name)).find(entity => !entity.isDefinition);
	const dll = slot.module.importedFrom ?? 'a DLL';
	const disabled = link.option(/--disable-auto-import/) && '--disable-auto-import';
	const file = link.shown(slot.path);
	return found({
		confidence: onLine ? 'certain' : 'likely',
		title: 'Declare it dllimport',
		summary: `it is data in ${dll}, and data from a DLL must be declared __declspec(dllimport)`,
		evidence: [
			`${link.userOf(symbol)} wants plain ${symbol.name.raw}`,
			`${file} has only the import slot ${nameOf(slot.name)}`,
			...(declaration ? [link.quote(declaration)] : []),
		],
		fix:
			`Declare it __declspec(dllimport) where it is used${onLine ? '' : `, and add ${file} to the link`}` +
			`${disabled ? `, or remove ${disabled}` : ''}.`,
		repairs: disabled ? [[{kind: 'replace-word', word: disabled, words: []}]] : undefined,
		location: declaration,
	});
}

/** A dllimport declaration refers to the slot `__imp_f`, which only an import library has; a plain one to `f`. */
export const dllImport: Cause = {
	id: 'dll-import',
	stage: 'direct',
	check(symbol, link) {
		const toolchain = toolchainOf(link);
		if (!toolchain || link.once(inInputs).has(symbol.id)) return undefined;
		const {imported} = symbol.name;
		const fits = ({module, path: file}: Definition): boolean =>
			imported ? !module.importedFrom && !runtimeWith(libraryStem(file)) : module.importedFrom !== undefined;
		const onLine = link.once(inInputs).get(counterpartOf(symbol))?.find(fits);
		const autoImports = toolchain === 'mingw' && link.plan.gnu?.autoImport !== false;
		const isLinkable = link.once(inProject).has(symbol.id);
		const offLine = link.once(inProject).get(counterpartOf(symbol))?.find(fits);
		const other = onLine ?? (isLinkable || offLine?.module.member === undefined ? undefined : offLine);
		if (!other || (!imported && autoImports)) return link.noneInFiles('dllimport makes no difference to it');
		return (imported ? importOfStatic : plainUseOfImport)(symbol, other, other === onLine, link);
	},
};

/** Where the linker lets one of the pair stand for the other, the file that has that one is what is missing. */
function unlinkedCounterpart(symbol: Subject, link: Investigation): Definition | undefined {
	const isElsewhere = [inInputs, inProject].some(search => link.once(search).has(symbol.id));
	return isElsewhere ? undefined : link.once(inProject).get(counterpartOf(symbol))?.[0];
}

export const locallyImportedObject: Cause = {
	id: 'missing-object',
	stage: 'deep',
	check(symbol, link) {
		const plain = symbol.name.imported ? unlinkedCounterpart(symbol, link) : undefined;
		if (!plain || plain.module.member !== undefined) return undefined;
		const file = link.shown(plain.path);
		const isForDll = plain.module.directives?.some(word => /^[-/]export:/i.test(word));
		return found({
			confidence: 'likely',
			title: `Add ${file}`,
			summary: `${file} defines it, and neither that object nor a DLL made from it is on the link line`,
			evidence: [`${link.userOf(symbol)} declares it dllimport`, `${file} defines plain ${nameOf(plain.name)}`],
			fix: isForDll
				? `Build the DLL from ${file}, and link its import library.`
				: `Add ${file} to the link, and take __declspec(dllimport) off the declaration.`,
			repairs: isForDll ? undefined : [[{kind: 'add-object', path: plain.path}]],
		});
	},
};

/** MinGW imports data without dllimport, so an import library that has only the slot is enough. */
export const autoImportLibrary: Cause = {
	id: 'missing-library',
	stage: 'direct',
	check(symbol, link) {
		if (toolchainOf(link) !== 'mingw' || symbol.name.imported) return undefined;
		const early = link.once(inInputs).has(counterpartOf(symbol));
		const slot = early ? undefined : unlinkedCounterpart(symbol, link);
		if (!slot?.module.importedFrom) return undefined;
		return addLibraryFor(
			slot.path,
			`it has the import slot ${nameOf(slot.name)}, for ${slot.module.importedFrom}`,
			link,
		);
	},
};

export const autoImportOrder: Cause = {
	id: 'link-order',
	stage: 'direct',
	check(symbol, link) {
		const {linker, gnu} = link.plan;
		if (linker !== 'mingw' || gnu?.autoImport === false || symbol.name.imported) return undefined;
		const slot = link.once(inInputs).has(symbol.id) ? undefined : link.once(inInputs).get(counterpartOf(symbol))?.[0];
		const input = slot && link.exact.inputsByPath().get(slot.path)?.[0];
		if (!slot || !input) return undefined;
		const library = link.written(input);
		return found({
			confidence: 'certain',
			title: `Move ${library} to the end`,
			summary: `${library} imports it, but comes before ${link.userOf(symbol)}, which needs it`,
			evidence: [`${link.shown(slot.path)} has the import slot ${nameOf(slot.name)}`],
			fix: `Move ${library} after the objects and libraries that use it.`,
			repairs: [[{kind: 'move-input', input: input.input}], [{kind: 'repeat-input', input: input.input}]],
		});
	},
};
