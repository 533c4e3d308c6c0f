import type {Scratch} from '../../formats/byte-source.js';
import {type Module, type Section, type SectionGraph, visitUses} from '../../formats/module.js';
import type {NameId} from '../../formats/name-pool.js';
import {indexOfDefinition, isDefined} from '../../formats/symbol-table.js';
import {lazy} from '../../support/collections.js';
import {attempt, InputError, unlessDamaged} from '../../support/errors.js';
import {CompiledCode} from '../compiled-code.js';
import type {LoadedModule} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import type {Exports} from './exports.js';
import {GarbageCollector} from './garbage.js';
import {Discards, graphOf, isDebugInfo} from './sections.js';
import {Want} from './symbol-states.js';

/**
 * By module and row, the COMDAT group (if any) of a section of the image that is known to refer to it. With that, most
 * replays can prove a reference live without reading the relocations again.
 */
const knownUses = new WeakMap<Module, Map<number, NameId | undefined>>();

const scanScratch: Scratch = {};

/** Which sections reach the output. Nothing is read until asked, so a clean link reads no relocations. */
export class Liveness {
	readonly compiled: () => CompiledCode;
	private readonly discards: Discards;
	private readonly collector: () => GarbageCollector | undefined;
	private recent: {loaded: LoadedModule; graph: SectionGraph | undefined} | undefined;

	constructor(
		private readonly link: ElfLink,
		exports: Exports,
	) {
		this.discards = new Discards(link);
		const isVisible = (name: NameId): boolean =>
			link.symbols.isWanted(name, Want.byOption | Want.redirected) || exports.has(name);
		this.compiled = lazy(() => new CompiledCode(link, isVisible));
		const collects = link.options.gcSections && link.plan.outputKind !== 'relocatable';
		this.collector = lazy(() =>
			collects ? new GarbageCollector(link, this.discards, exports, this.compiled().references()) : undefined,
		);
	}

	isLive(loaded: LoadedModule, section: number): boolean {
		const collector = this.collector();
		if (collector) return collector.isLive(loaded, section);
		const isDiscarded = unlessDamaged(() => {
			const graph = this.graphOf(loaded);
			return graph && section >= 0 && section < graph.count && this.discards.has(loaded, graph, graph.section(section));
		});
		return !isDiscarded;
	}

	/** Whether an object's definition survives: the winning one, or that of `module`. */
	keepsDefinition(name: NameId, module = this.link.loaded[this.link.symbols.definer[name]! - 1]!): boolean {
		const table = this.link.tables[module.index]!;
		return this.isLive(module, table.sections[indexOfDefinition(table, name)]!);
	}

	/** Those of `names` that a live relocation of the module refers to. It stops once all are seen. */
	liveReferences(loaded: LoadedModule, names: ReadonlySet<NameId>): Set<NameId> {
		const {link} = this;
		if (link.compiles(loaded.module)) return new Set([...names].filter(name => this.compiled().keeps(loaded, name)));
		const found = new Set<NameId>();
		if (!link.options.gcSections && !this.discards.byScript) {
			for (const [row, group] of knownUses.get(loaded.module) ?? []) {
				const isKept = group === undefined || link.symbols.firstComdat[group] === loaded.index + 1;
				const name = this.nameAt(loaded.module, row);
				if (isKept && names.has(name)) found.add(name);
			}
		}
		if (found.size === names.size) return found;
		const outcome = attempt(() => {
			const graph = graphOf(link, loaded, scanScratch);
			if (!graph) for (const name of names) found.add(name);
			else this.scan(loaded, graph, names, found);
		});
		if (outcome instanceof InputError) link.unreadable(loaded.input, outcome);
		return found;
	}

	/** The names of the live sections, among `wanted`. */
	sectionsNamed(wanted: ReadonlySet<string>): Set<string> {
		const found = new Set<string>();
		for (const loaded of this.link.loaded) {
			if (found.size === wanted.size) break;
			unlessDamaged(() => {
				const graph = this.graphOf(loaded);
				for (let index = 0; graph && index < graph.count; index++) {
					const {name} = graph.section(index);
					if (wanted.has(name) && this.isLive(loaded, index)) found.add(name);
				}
			});
		}
		return found;
	}

	private scan(loaded: LoadedModule, graph: SectionGraph, names: ReadonlySet<NameId>, found: Set<NameId>): void {
		const {module} = loaded;
		const uses = knownUses.get(module) ?? new Map<number, NameId | undefined>();
		knownUses.set(module, uses);
		visitUses(graph, this.rowsReferringTo(module, names), (index, _offset, row) => {
			const name = this.nameAt(module, row);
			if (found.has(name)) return false;
			const section = graph.section(index);
			if (section.allocated) uses.set(row, section.group);
			const isLive = this.collector()?.isLive(loaded, index) ?? !this.discards.has(loaded, graph, section);
			if (isLive && this.isChecked(section, name)) found.add(name);
			return found.size === names.size;
		});
	}

	private rowsReferringTo(module: Module, names: ReadonlySet<NameId>): Uint8Array {
		const {count, flags} = module.symbols;
		const rows = new Uint8Array(count);
		for (let row = 0; row < count; row++)
			if (!isDefined(flags[row]!) && names.has(this.nameAt(module, row))) rows[row] = 1;
		return rows;
	}

	private nameAt(module: Module, row: number): NameId {
		const {names, versions} = module.symbols;
		return versions?.[row] ? names[row]! : this.link.target(names[row]!, module);
	}

	/** Whether a live section's reference to a name counts. */
	private isChecked(section: Section, name: NameId): boolean {
		const {rules, options} = this.link;
		const collector = this.collector();
		if (collector && section.name === '.eh_frame') return collector.reached[name] === 1;
		return section.allocated || (rules.checksUnallocated && !(options.stripDebug && isDebugInfo(section.name)));
	}

	private graphOf(loaded: LoadedModule): SectionGraph | undefined {
		if (this.recent?.loaded !== loaded) this.recent = {loaded, graph: graphOf(this.link, loaded)};
		return this.recent.graph;
	}
}
