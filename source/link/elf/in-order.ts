import type {Module} from '../../formats/module.js';
import {isDefined} from '../../formats/symbol-table.js';
import type {ResolvedInput} from '../resolution.js';
import {admit, objectsIn} from './admit.js';
import {ArchiveScan} from './archive-scan.js';
import {checkpointIn, resume, saveCheckpoint} from './checkpoint.js';
import type {ElfLink} from './elf-link.js';
import type {Entry} from './rules.js';
import {SharedLibraries} from './shared-libraries.js';

/** Whether a shared library joins the link at this point. One that does not is offered again in a group. */
export type SharedRule = (link: ElfLink, library: Module, input: ResolvedInput) => boolean;

/** Reads the inputs from left to right, as GNU ld and gold do. A group is read again as long as `progress` rises. */
export async function loadInOrder(
	link: ElfLink,
	entries: Entry[],
	joins: SharedRule,
	progress: () => number,
): Promise<void> {
	const libraries = new SharedLibraries(link);
	const visits = entries.map(entry => visitorOf(link, entry, libraries, joins));

	async function visitFrom(first: number, last = entries.length): Promise<void> {
		for (let start = first, end = first; start < last; start = end) {
			const {group, lazy, name} = entries[start]!.resolved.input;
			const repeats = group !== undefined || lazy === true;
			const staysIn = ({input}: ResolvedInput): boolean => (group === undefined ? !!input.lazy : input.group === group);
			end++;
			while (repeats && end < entries.length && staysIn(entries[end]!.resolved)) end++;
			await link.progress(`Linking ${name}`);
			let before: number;
			do {
				before = progress();
				for (const visit of visits.slice(start, end)) await visit();
			} while (repeats && before !== progress());
		}
	}

	let done = resume(link, entries);
	if (done === 0) {
		done = checkpointIn(entries);
		await visitFrom(0, done);
		if (done > 0) saveCheckpoint(link, entries.slice(0, done));
	}
	await visitFrom(done);

	const compiled = link.rules.searchesAgainAfterLto && link.loaded.find(({module}) => link.compiles(module));
	if (compiled) await visitFrom(entries.findIndex(entry => entry.resolved === compiled.input));
}

/** What happens each time that the linker comes to an input. */
function visitorOf(
	link: ElfLink,
	{resolved, file}: Entry,
	libraries: SharedLibraries,
	joins: SharedRule,
): () => Promise<void> | void {
	if (file.kind === 'archive' && !resolved.input.wholeArchive) {
		let scan: ArchiveScan | undefined;
		return () => {
			scan ??= new ArchiveScan(link, resolved, file.archive);
			return scan.loadWanted();
		};
	}
	const load = (): boolean => {
		if (file.kind === 'archive') {
			const {archive} = file;
			for (const module of objectsIn(link, resolved, archive))
				admit(link, module, resolved, {kind: 'whole-archive'}, archive);
			return true;
		}
		const {module} = file;
		if (module.kind === 'shared') return libraries.offer(module, resolved, joins);
		if (resolved.input.lazy) return loadIfWanted(link, module, resolved);
		admit(link, module, resolved, {kind: 'command-line'});
		return true;
	};
	let isDone = false;
	return () => {
		if (!isDone) isDone = load();
	};
}

function loadIfWanted(link: ElfLink, module: Module, input: ResolvedInput): boolean {
	const {names, flags} = link.symbolsOf(module);
	const name = Array.from(names).find((each, row) => isDefined(flags[row]!) && link.symbols.isOpen(each));
	if (name !== undefined) admit(link, module, input, link.reasonFor(name));
	return name !== undefined;
}
