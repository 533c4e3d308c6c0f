import {type Cause, found} from '../../cause.js';
import {withIncludes} from '../../fixes/add-source.js';
import type {Investigation} from '../../investigation.js';
import {isSourceName} from '../../search/library-names.js';
import {uncompiled} from '../../search/source-definitions.js';
import {isMingwFallback, ownDefinitions, startWanted} from './starts.js';

/** An object with that function or else, if there is just one, a source. */
async function unlinkedFileWith(main: string, link: Investigation): Promise<string | undefined> {
	const twin = (await ownDefinitions(main, link)).find(({onLine, definition}) => !onLine && !definition.module.member);
	if (twin) return twin.definition.path;
	const {entities} = await link.facts(main);
	const global = entities.filter(({isDefinition, scope}) => isDefinition && scope.length === 0);
	const sources = await uncompiled(global, link);
	return sources.length === 1 ? sources[0]!.file : undefined;
}

export const unlinkedMain: Cause = {
	id: 'missing-object',
	stage: 'direct',
	async check(symbol, link) {
		const wanted = startWanted(symbol);
		if (!wanted || !isMingwFallback(wanted, link)) return undefined;
		const main = wanted.wide ? 'wmain' : 'main';
		const path = await unlinkedFileWith(main, link);
		if (!path) return undefined;
		const file = link.shown(path);
		const add = {kind: 'add-object', path} as const;
		return found({
			confidence: 'likely',
			title: `Add ${file}`,
			summary: `${file} defines ${main}, and is not on the link line`,
			evidence: [`with no ${main}, MinGW's runtime asks for ${wanted.main}`],
			fix: `Add ${file} to the link.`,
			repairs: isSourceName(path) ? withIncludes(add, path, link) : [[add]],
		});
	},
};
