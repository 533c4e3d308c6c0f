import path from 'node:path';
import type {Module} from '../../formats/module.js';
import type {LoadedModule, ResolvedInput} from '../resolution.js';
import {admit} from './admit.js';
import type {ElfLink} from './elf-link.js';
import type {SharedRule} from './in-order.js';
import {fitsLink} from './search.js';
import {State, Want} from './symbol-states.js';

/** The name by which other libraries ask for this one. */
export function sonameOf(library: Module, {input}: ResolvedInput): string {
	return library.dynamic?.name ?? (input.kind === 'library' ? path.basename(library.path) : input.name);
}

/** Loads each shared library once, however often and under whatever path it is named. */
export class SharedLibraries {
	private readonly sonames = new Set<string>();

	constructor(private readonly link: ElfLink) {}

	/** Returns whether the library is now in the link. */
	offer(library: Module, input: ResolvedInput, joins: SharedRule = () => true): boolean {
		const {link} = this;
		const fits = library.platform === 'elf' && fitsLink(link, library);
		if (fits && this.sonames.has(sonameOf(library, input))) {
			input.status = 'used';
			return true;
		}
		if (fits && !input.input.staticOnly && !joins(link, library, input)) {
			input.status = 'dropped';
			return false;
		}
		input.status = 'used';
		if (fits) this.sonames.add(sonameOf(library, input));
		admit(link, library, input, {kind: 'command-line'});
		return true;
	}
}

/** gold and lld do not look for a library's dependencies, so they check its symbols only if all are on the line. */
export function hasAllDependencies(link: ElfLink, {module}: LoadedModule): boolean {
	const known = link.sharedLibraries.map(other => sonameOf(other.module, other.input));
	return module.dynamic?.needed.every(name => known.includes(name)) ?? true;
}

/** For linkers that read every shared library, and apply `--as-needed` only to the output's list of them. */
export function markUnneeded(link: ElfLink): void {
	const {symbols} = link;
	for (const {index, input} of link.sharedLibraries) {
		const isUsed = (name: number): boolean =>
			symbols.state[name] === State.shared &&
			symbols.definer[name] === index + 1 &&
			symbols.isWanted(name, Want.stronglyByObject | Want.stronglyByShared | Want.withVersion);
		if (input.input.asNeeded && !Array.from(link.tables[index]!.names).some(isUsed)) input.status = 'dropped';
	}
}
