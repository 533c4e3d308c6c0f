import {windowsApi} from '../../../link/coff/windows-api.js';
import {libraryStem} from '../../../project/msvc/options.js';
import {listed} from '../../../support/text.js';
import {type Cause, found, type Subject} from '../../cause.js';
import type {Investigation} from '../../investigation.js';
import {inInputs, toolchainOf} from './windows-link.js';

const onLine = (link: Investigation): Set<string> =>
	new Set(
		[...link.resolution.inputs.map(({input}) => input.name), ...(link.plan.reported?.command ?? [])].map(name =>
			libraryStem(name.replace(/^-l/, '')),
		),
	);

/** The table is for names that neither the project nor a library on this machine has. */
async function librariesWith(identifier: string, symbol: Subject, link: Investigation): Promise<string[]> {
	if (symbol.name.scope.length > 0 || link.once(inInputs).has(symbol.id)) return [];
	const libraries = (await windowsApi()).librariesWith(identifier).filter(library => library !== 'ucrt');
	if (libraries.length === 0 || (await link.inSources(symbol.name)).some(entity => entity.isDefinition)) return [];
	return (await link.twins.of(symbol.name)).length > 0 ? [] : libraries;
}

export const windowsApiLibrary: Cause = {
	id: 'missing-library',
	stage: 'deep',
	async check(symbol, link) {
		const [library, ...others] =
			symbol.name.scheme === 'c' ? await librariesWith(symbol.name.identifier, symbol, link) : [];
		if (!library || link.once(onLine).has(library)) return undefined;
		for (const shelf of [link.exact.projectLibraries, link.exact.systemLibraries]) {
			if ((await link.exact.usable(shelf, symbol)).length > 0) return undefined;
		}
		const isMingw = toolchainOf(link) === 'mingw';
		const named = (stem: string): string => (isMingw ? `-l${stem}` : `${stem}.lib`);
		const word = named(library);
		// An ordinary word may match by chance; a declaration as dllimport or __stdcall does not.
		const {imported, convention, identifier} = symbol.name;
		const isTelling = imported || convention === '__stdcall' || /[a-z][A-Z]|_/.test(identifier) || library === 'ws2_32';
		return found({
			confidence: isTelling ? 'likely' : 'possible',
			title: `Add ${word}`,
			summary: `it is part of the Windows API, and its library ${word} is not on the link line`,
			evidence: [
				`${library} has it, by whylink's table of the Windows SDK`,
				...(others.length > 0 ? [`also in ${listed(others.map(named))}`] : []),
			],
			fix: isMingw
				? `Add ${word} after the objects and libraries.`
				: `Add ${word} to the link, or to a source file:\n#pragma comment(lib, "${word}")`,
			buildAdvice: [`CMake: target_link_libraries(${link.plan.buildTarget?.name ?? '<target>'} PRIVATE ${library})`],
			repairs: [[{kind: 'add-option', words: [word]}]],
		});
	},
};

/** `MessageBox` is a macro of <windows.h>. Only `MessageBoxA` and `MessageBoxW` are functions. */
export const windowsApiSuffix: Cause = {
	id: 'spelling',
	stage: 'deep',
	async check(symbol, link) {
		const {identifier, scheme} = symbol.name;
		if (scheme !== 'c' || (await windowsApi()).librariesWith(identifier).length > 0) {
			return undefined;
		}
		const [library] = await librariesWith(`${identifier}W`, symbol, link);
		if (!library || (await link.twins.withKey(`${identifier}w`.toLowerCase())).length > 0) return undefined;
		return found({
			confidence: 'likely',
			title: 'Include <windows.h>',
			summary: `the Windows API has only ${identifier}A and ${identifier}W; ${identifier} is a macro that picks one`,
			evidence: [`${library} has ${identifier}W, by whylink's table of the Windows SDK`],
			fix: 'Include the Windows header that declares it, in place of your own declaration.',
		});
	},
};
