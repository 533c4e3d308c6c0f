import path from 'node:path';
import {type Cause, found} from '../cause.js';
import {linkerWord} from '../fixes/drivers.js';
import {pathWord} from '../fixes/library-words.js';
import type {Investigation} from '../investigation.js';
import {type Definition, definitionsAt, exactly} from '../search/definitions.js';

const mostFilesOpened = 500;

/** What the project's programs define of the unresolved names. Programs have no extension. */
function inPrograms(link: Investigation): Definition[] {
	const query = exactly(new Set(link.subjects.map(({id}) => id)));
	return link.places
		.projectFiles()
		.files.filter(file => path.extname(file) === '')
		.slice(0, mostFilesOpened)
		.flatMap(file => definitionsAt(file, query, link.files))
		.filter(({module}) => module.kind === 'executable' && link.exact.suitsLink(module));
}

/** An ELF plug-in may leave its host's names undefined. Apple's linker wants to see the host. */
export const missingHost: Cause = {
	id: 'missing-library',
	stage: 'deep',
	appliesTo: ({plan: {apple}}) => apple?.isBundle === true && !apple.bundleLoader,
	check(symbol, link) {
		const {plan} = link;
		const host = link.once(inPrograms).find(({name}) => name === symbol.id);
		if (!host) return undefined;
		const words = ['-bundle_loader', pathWord(host.path, plan)];
		const program = link.shown(host.path);
		return found({
			confidence: 'likely',
			title: `Add ${words.join(' ')}`,
			summary: `the program ${program} defines it, and the bundle is not linked against that program`,
			evidence: [`defined in ${program}`],
			fix: `Add ${words.join(' ')}, or leave such names to the loader with ${linkerWord('-undefined', plan)} ${linkerWord('dynamic_lookup', plan)}.`,
			repairs: [[{kind: 'add-option', words}]],
		});
	},
};
