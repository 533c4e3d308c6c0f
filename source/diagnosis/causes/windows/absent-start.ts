import {type Start, starts} from '../../../link/coff/entry.js';
import {listed} from '../../../support/text.js';
import {type Cause, found, type Outcome, type Subject} from '../../cause.js';
import {type Edit, replaceWord} from '../../edit.js';
import type {Investigation} from '../../investigation.js';
import {keyOf} from '../../search/twins.js';
import {isMingwFallback, loadedDefinition, startWanted} from './starts.js';
import {toolchainOf} from './windows-link.js';

async function noStart(symbol: Subject, wanted: Start, link: Investigation): Promise<Outcome> {
	const isMingw = toolchainOf(link) === 'mingw';
	const names = isMingwFallback(wanted, link) ? [wanted.wide ? 'wmain' : 'main', wanted.main] : [wanted.main];
	const near = (await Promise.all(names.map(name => link.twins.withKey(keyOf(name)))))
		.flat()
		.find(twin => twin.onLine && !twin.system);
	// A main function of the wrong convention or scope is for the checks that compare names.
	if (near?.name.identifier === wanted.main) return undefined;
	const sdl = await loadedDefinition('SDL_main', link);
	const twin = sdl ?? near;
	const isBlind = link.resolution.loaded.length === 0;
	const other =
		wanted.subsystem === 'windows' ? 'main, link with /SUBSYSTEM:CONSOLE' : 'WinMain, link with /SUBSYSTEM:WINDOWS';
	const ifOther = isMingw ? 'If it has wmain or wWinMain, add -municode. ' : `If it has ${other}. `;
	let fix = `${isBlind ? ifOther : ''}Link the file that has ${names[0]}, or write one. For a DLL, add ${isMingw ? '-shared' : '/DLL'}.`;
	if (twin) fix = `Make ${twin.name.text} a global function named ${names[0]}.`;
	if (sdl) {
		fix = `Link ${isMingw ? '-lmingw32 -lSDL2main' : 'SDL2main.lib'}, or define SDL_MAIN_HANDLED before including SDL.h.`;
	}
	return found({
		confidence: 'likely',
		title: sdl ? 'Link SDL2main' : `Define ${names[0]}`,
		summary: `no module of the link defines ${listed(names).replace(' and ', ' or ')}`,
		evidence: [
			names.length > 1
				? `with no ${names[0]}, MinGW's runtime asks for ${wanted.main}`
				: `${link.userOf(symbol)} needs it to start the program`,
			...(twin ? [`${link.label(twin.definition.module)} defines ${twin.name.text}`] : []),
		],
		fix,
		twin: twin?.name,
	});
}

async function namedEntry(symbol: Subject, link: Investigation): Promise<Outcome> {
	const {identifier} = symbol.name;
	const option = link.option(/^[-/]entry:/i);
	if (!option) {
		const isEmpty = link.resolution.loaded.every(({module}) => module.symbols.count === 0);
		if (!identifier.endsWith('DllMainCRTStartup') || !isEmpty) return undefined;
		const repairs: Edit[][] = [[{kind: 'add-option', words: ['/NOENTRY'], forLinker: true}]];
		const summary = 'the DLL has no code, so it has no use for an entry point';
		return found({
			confidence: 'certain',
			title: 'Add /NOENTRY',
			summary,
			evidence: ['no input has a symbol'],
			fix: 'Add /NOENTRY.',
			repairs,
		});
	}
	const near = (await link.twins.withKey(keyOf(identifier))).find(
		({onLine, name}) => onLine && name.scope.length === 0,
	);
	const mains = await Promise.all(
		[...starts.map(start => start.main), 'DllMain'].map(name => loadedDefinition(name, link)),
	);
	const twin = near ?? mains.find(Boolean);
	const word = near && `/ENTRY:${near.name.identifier}`;
	return found({
		confidence: twin ? 'certain' : 'likely',
		title: word ? `Use ${word}` : `Remove ${option}`,
		summary: `${option} names it as the entry point, and no module defines it`,
		evidence: twin ? [`${link.label(twin.definition.module)} defines ${twin.name.identifier}`] : [],
		fix: word
			? `Replace ${option} with ${word}.`
			: `Define ${identifier}, or remove ${option} to start through the runtime.`,
		repairs: twin && [[word ? replaceWord(option, word) : replaceWord(option)]],
	});
}

export const absentStart: Cause = {
	id: 'entry-point',
	stage: 'deep',
	check(symbol, link) {
		const wanted = startWanted(symbol);
		if (wanted?.main === symbol.name.identifier && !link.plan.entry?.endsWith(wanted.main)) {
			return noStart(symbol, wanted, link);
		}
		const isEntry = symbol.unresolved.requiredBy === 'the entry point';
		return isEntry ? namedEntry(symbol, link) : undefined;
	},
};
