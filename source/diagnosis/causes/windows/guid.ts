import type {SourceLine} from '../../../formats/module.js';
import {type Cause, found} from '../../cause.js';
import type {Investigation} from '../../investigation.js';

const mostFilesRead = 500;

function guidsInSources(link: Investigation): Map<string, SourceLine & {text: string}> {
	const guids = new Map<string, SourceLine & {text: string}>();
	for (const file of link.sources.extent().files.slice(0, mostFilesRead)) {
		const text = link.origins.textOf(file);
		for (const use of text.matchAll(/^[ \t]*(DEFINE_(?:GUID|OLEGUID|PROPERTYKEY|DEVPROPKEY)\s*\(\s*(\w+).*)/gm)) {
			guids.set(use[2]!, {file, line: text.slice(0, use.index).split('\n').length, text: use[1]!.replace(/\s+/g, ' ')});
		}
	}
	return guids;
}

/** Despite its name, DEFINE_GUID only declares, except in a file that has INITGUID defined. */
export const uninitialisedGuid: Cause = {
	id: 'conditional-compilation',
	stage: 'deep',
	check({name}, link) {
		const use = link.once(guidsInSources).get(name.identifier);
		if (!use) return undefined;
		const header = link.shown(use.file);
		return found({
			confidence: 'likely',
			title: 'Include <initguid.h> once',
			summary: `${header} defines it only where INITGUID is defined, and only declares it elsewhere`,
			evidence: [link.quote(use)],
			fix: `In one source file, include <initguid.h> before ${header}.`,
			location: use,
		});
	},
};
