import {mostLibraries} from '../../../link/omf/link-state.js';
import type {ResolvedInput} from '../../../link/resolution.js';
import {type Cause, found} from '../../cause.js';
import type {Edit} from '../../edit.js';
import type {Investigation} from '../../investigation.js';
import {spellingsOf} from './spellings.js';

const libraries = ({resolution}: Investigation) => resolution.inputs.filter(({input}) => input.kind === 'library');

/** Makes room for a library, by taking off the command as many as it is too late by that give the link nothing. */
function makeRoom(late: ResolvedInput, link: Investigation): Edit[][] | undefined {
	const all = link.once(libraries);
	const serving = new Set(link.resolution.loaded.map(({input}) => input));
	const idle = all.filter(library => library.status === 'used' && !library.parent && !serving.has(library));
	const excess = all.indexOf(late) + 1 - mostLibraries;
	if (idle.length < excess) return undefined;
	const removing = (some: ResolvedInput[]) => some.map(({input}): Edit => ({kind: 'remove-input', input}));
	// What the late library loads may need some of the idle ones after all.
	return [removing(idle.slice(-excess)), removing(idle.slice(0, excess))];
}

/** LINK searches 32 libraries, and passes over the rest without a word. */
export const ignoredLibrary: Cause = {
	id: 'link-order',
	stage: 'direct',
	check(symbol, link) {
		const ignoresCase = !link.plan.link16?.noIgnoreCase;
		const definition = spellingsOf(symbol, link).find(
			({raw, input}) => input.status === 'ignored' && (ignoresCase || raw === symbol.name.raw),
		);
		if (!definition) return undefined;
		const {input, module} = definition;
		const all = link.once(libraries);
		const {name} = input.input;
		return found({
			confidence: 'certain',
			title: `Bring ${name} into the first ${mostLibraries} libraries`,
			summary: `${name} defines it, but LINK ignores every library past the ${mostLibraries}nd`,
			evidence: [
				`defined in ${link.label(module)}`,
				`${name} is library ${all.indexOf(input) + 1} of ${all.length}`,
				...(input.parent
					? [`${input.parent.input.name} asks for it, and such libraries come after those on the command`]
					: []),
			],
			fix: `Name ${name} earlier, drop libraries that the program does not use, or merge some with LIB.`,
			repairs: makeRoom(input, link),
		});
	},
};
