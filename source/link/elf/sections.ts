import path from 'node:path';
import type {Scratch} from '../../formats/byte-source.js';
import type {Section, SectionGraph} from '../../formats/module.js';
import type {NameId} from '../../formats/name-pool.js';
import type {LinkerScript, SectionPattern} from '../../formats/script/linker-script.js';
import {matchesWildcards} from '../../formats/script/wildcards.js';
import {SymbolFlag} from '../../formats/symbol-table.js';
import type {LoadedModule} from '../resolution.js';
import type {ElfLink} from './elf-link.js';

/** Absent for a shared library, and for a module whose code the linker has yet to compile. */
export function graphOf(link: ElfLink, loaded: LoadedModule, scratch?: Scratch): SectionGraph | undefined {
	const {module} = loaded;
	return module.kind !== 'object' || link.compiles(module) || link.misfits.has(loaded)
		? undefined
		: module.graph?.(scratch);
}

export const isDebugInfo = (section: string): boolean => /^\.(z?debug|stab)/.test(section);

function matchesFile(pattern: string, {module, input}: LoadedModule): boolean {
	const [archive, member] = pattern.split(':');
	const matchesPath = (part: string): boolean =>
		[input.input.name, module.path, path.basename(module.path)].some(name => matchesWildcards(part, name));
	if (member === undefined) return matchesPath(pattern) || matchesWildcards(pattern, module.member ?? '');
	if (module.member === undefined) return archive === '' && matchesPath(member);
	return matchesPath(archive!) && matchesWildcards(member || '*', module.member);
}

export function matchesSection(pattern: SectionPattern, loaded: LoadedModule, name: string): boolean {
	return (
		pattern.sections.some(each => matchesWildcards(each, name)) &&
		(pattern.file === '*' || matchesFile(pattern.file, loaded)) &&
		!pattern.excludedFiles.some(file => matchesFile(file, loaded))
	);
}

/** The sections that go whether or not anything uses them: later copies of COMDAT groups, and `/DISCARD/`. */
export class Discards {
	private readonly placements: LinkerScript['placements'];
	private readonly lostGroups = new Map<LoadedModule, Set<NameId | undefined>>();

	constructor(private readonly link: ElfLink) {
		const placements = link.scripts.flatMap(script => script.placements);
		this.placements = placements.slice(0, placements.findLastIndex(placement => placement.discards) + 1);
	}

	get byScript(): boolean {
		return this.placements.length > 0;
	}

	has(loaded: LoadedModule, graph: SectionGraph, section: Section): boolean {
		const {group} = section;
		if (group !== undefined && this.isLaterCopy(loaded, graph, group)) return true;
		return this.placements.find(placement => matchesSection(placement, loaded, section.name))?.discards ?? false;
	}

	private isLaterCopy(loaded: LoadedModule, graph: SectionGraph, group: NameId): boolean {
		const {firstComdat} = this.link.symbols;
		// Most groups are named after a symbol that they define. The others are judged by the symbols in them.
		if (firstComdat[group]) return firstComdat[group] !== loaded.index + 1;
		let lost = this.lostGroups.get(loaded);
		if (!lost) {
			lost = new Set();
			const {count, names, flags, sections} = this.link.tables[loaded.index]!;
			for (let row = 0; row < count; row++) {
				const isLost = flags[row]! & SymbolFlag.comdat && firstComdat[names[row]!] !== loaded.index + 1;
				if (isLost && sections[row]! >= 0) lost.add(graph.section(sections[row]!).group);
			}
			this.lostGroups.set(loaded, lost);
		}
		return lost.has(group);
	}
}
