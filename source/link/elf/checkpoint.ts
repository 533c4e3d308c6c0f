import type {Files} from '../../formats/files.js';
import type {LoadedModule} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import {wantedByOptions} from './option-symbols.js';
import type {Entry} from './rules.js';
import type {SymbolStates} from './symbol-states.js';

// A linker that reads from left to right does the same with the same first inputs, whatever follows them. Most fixes
// change only the end of a line, so their replays start from where an earlier one stood after the user's archives.

interface Checkpoint {
	settings: string;
	entries: Entry[];
	loaded: LoadedModule[];
	symbols: SymbolStates;
	namesOpenedByObjects: number;
}

const checkpoints = new WeakMap<Files, Checkpoint>();

/** All that bears on the loading of objects and archives, besides themselves. */
function settingsOf(link: ElfLink): string {
	const {rules, options, architecture, defsyms} = link;
	return JSON.stringify([rules.title, options, architecture?.machine, wantedByOptions(link), defsyms]);
}

/** It is read once, and leaves its mark only on the symbols and the list of modules. */
function isPlain({file, resolved: {input}}: Entry): boolean {
	if (input.group !== undefined || input.lazy) return false;
	return file.kind === 'archive' ? input.origin === 'user' : file.module.kind === 'object';
}

/** How many entries a checkpoint should cover. */
export function checkpointIn(entries: Entry[]): number {
	const end = entries.findIndex(entry => !isPlain(entry));
	return (end < 0 ? entries : entries.slice(0, end)).findLastIndex(({file}) => file.kind === 'archive') + 1;
}

/** `entries` are those that have been read. */
export function saveCheckpoint(link: ElfLink, entries: Entry[]): void {
	const {faults, notes, versionedReferences, loaded, symbols, namesOpenedByObjects} = link;
	// After link-time optimisation, GNU ld reads the inputs again.
	if (faults.length + notes.length + versionedReferences.length > 0 || loaded.some(({module}) => module.lto)) return;
	const settings = settingsOf(link);
	checkpoints.set(link.files, {settings, entries, loaded: [...loaded], symbols: symbols.copy(), namesOpenedByObjects});
}

/** Brings a link that has loaded nothing yet to a checkpoint, if one fits. Returns how many entries that covers. */
export function resume(link: ElfLink, entries: Entry[]): number {
	const saved = checkpoints.get(link.files);
	const isSame = ({file, resolved}: Entry, at: number): boolean =>
		entries[at]?.file === file &&
		isPlain(entries[at]) &&
		entries[at].resolved.input.wholeArchive === resolved.input.wholeArchive;
	if (!saved?.entries.every(isSame) || saved.settings !== settingsOf(link)) return 0;

	const inputs = new Map(saved.entries.map(({resolved}, at) => [resolved, entries[at]!.resolved]));
	link.symbols.restore(saved.symbols);
	link.namesOpenedByObjects = saved.namesOpenedByObjects;
	for (const {module, input, reason, archive} of saved.loaded) {
		const by = reason.kind === 'symbol' && reason.by ? link.loaded[reason.by.index] : undefined;
		link.list(
			module,
			inputs.get(input)!,
			reason.kind === 'symbol' ? {kind: 'symbol', name: reason.name, by} : reason,
			archive,
		);
	}
	return saved.entries.length;
}
