import {type Start, starts} from '../../../link/coff/entry.js';
import type {Subject} from '../../cause.js';
import type {Investigation} from '../../investigation.js';
import {keyOf, type Twin} from '../../search/twins.js';
import {toolchainOf} from './windows-link.js';

/** The start that a symbol stands for: its main function or, where the runtime lacks that kind, its start-up routine. */
export function startWanted({name}: Subject): Start | undefined {
	if (name.scheme !== 'c') return undefined;
	return starts.find(({main, startup}) => name.identifier === main || name.identifier === startup);
}

export async function ownDefinitions(identifier: string, link: Investigation): Promise<Twin[]> {
	const twins = await link.twins.withKey(keyOf(identifier));
	return twins.filter(({name, system}) => !system && name.identifier === identifier && name.scope.length === 0);
}

export async function loadedDefinition(identifier: string, link: Investigation): Promise<Twin | undefined> {
	const twins = await ownDefinitions(identifier, link);
	return twins.find(({definition}) => {
		const definer = link.resolution.definerOf(definition.name);
		return typeof definer === 'object' && definer.module === definition.module;
	});
}

/** With no `main`, MinGW's runtime falls back on one of its own that calls WinMain, so that is the name reported. */
export const isMingwFallback = (wanted: Start, link: Investigation): boolean =>
	toolchainOf(link) === 'mingw' && wanted.subsystem === 'windows';
