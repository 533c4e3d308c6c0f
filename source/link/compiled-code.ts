import type {CodeGraph} from '../formats/lto/code-graph.js';
import type {Module} from '../formats/module.js';
import type {NameId} from '../formats/name-pool.js';
import {isDefined, type SymbolTable} from '../formats/symbol-table.js';
import {unlessDamaged} from '../support/errors.js';
import type {LoadedModule, Resolution} from './resolution.js';

/** What a linker tells the optimiser. */
export interface OptimisedLink extends Pick<Resolution, 'loaded' | 'definerOf'> {
	compiles(module: Module): boolean;
	symbolsOf(module: Module): SymbolTable;
	/** What a reference to `name` means, after `--wrap`. */
	target(name: NameId, user: Module): NameId;
	note(text: string): void;
}

interface Unit {
	loaded: LoadedModule;
	/** Absent when it cannot be read. All of the module's references then count. */
	graph: CodeGraph | undefined;
	/** The node of each name that the module defines. */
	definitions: Map<NameId, number>;
	undefinedNames: Set<NameId>;
	visited: Set<number>;
	/** The undefined names that reachable code uses, after `--wrap`. */
	references: Set<NameId>;
}

/**
 * The references that survive link-time optimisation. The optimiser keeps what ordinary objects, shared libraries and
 * options can see, and whatever that reaches. That it may also prove a branch dead is beyond this model.
 */
export class CompiledCode {
	private readonly units = new Map<LoadedModule, Unit>();
	private readonly pending: [Unit, number][] = [];

	/** `isVisible` holds for the definitions that an option asks for, or that the output exports. */
	constructor(
		private readonly link: OptimisedLink,
		isVisible: (name: NameId) => boolean,
	) {
		for (const loaded of link.loaded) if (link.compiles(loaded.module)) this.units.set(loaded, unitOf(loaded));
		if (this.units.size === 0) return;
		for (const loaded of link.loaded) {
			if (this.units.has(loaded)) continue;
			for (const name of Array.from(link.symbolsOf(loaded.module).names)) this.reach(link.target(name, loaded.module));
		}
		for (const unit of this.units.values()) this.addRoots(unit, isVisible);
		for (let next = this.pending.pop(); next; next = this.pending.pop()) this.follow(...next);
	}

	references(): NameId[] {
		return [...this.units.values()].flatMap(unit => [...unit.references]);
	}

	keeps(loaded: LoadedModule, name: NameId): boolean {
		const {graph, references} = this.units.get(loaded)!;
		if (!graph)
			this.link.note(
				'Link-time optimisation may remove some of these references: the call graph of a module could not be read.',
			);
		return references.has(name);
	}

	private addRoots(unit: Unit, isVisible: (name: NameId) => boolean): void {
		const nodes = unit.graph?.nodes ?? [];
		for (const [index, node] of nodes.entries()) if (node.isKept) this.visit(unit, index);
		for (const name of unit.definitions.keys()) {
			if (isVisible(name)) this.reach(name);
		}
		// A reference that the graph does not explain may come from assembly, or from a call that the compiler adds.
		const explained = new Set(nodes.flatMap(node => node.uses.map(used => nodes[used]!.name)));
		for (const name of unit.undefinedNames) if (!explained.has(name)) this.refer(unit, name);
	}

	private refer(unit: Unit, written: NameId): void {
		const name = this.link.target(written, unit.loaded.module);
		unit.references.add(name);
		this.reach(name);
	}

	private reach(name: NameId): void {
		const definer = this.link.definerOf(name);
		const unit = typeof definer === 'object' ? this.units.get(definer) : undefined;
		const node = unit?.definitions.get(name);
		if (unit && node !== undefined) this.visit(unit, node);
	}

	private visit(unit: Unit, node: number): void {
		if (unit.visited.has(node)) return;
		unit.visited.add(node);
		this.pending.push([unit, node]);
	}

	private follow(unit: Unit, node: number): void {
		const {nodes} = unit.graph!;
		for (const used of nodes[node]!.uses) {
			const {name} = nodes[used]!;
			if (unit.undefinedNames.has(name)) this.refer(unit, name);
			else if (unit.definitions.has(name)) this.reach(name);
			else this.visit(unit, used);
		}
	}
}

function unitOf(loaded: LoadedModule): Unit {
	const {count, names, flags} = loaded.module.symbols;
	const defined = new Set<NameId>();
	const undefinedNames = new Set<NameId>();
	for (let row = 0; row < count; row++) (isDefined(flags[row]!) ? defined : undefinedNames).add(names[row]!);
	const graph = unlessDamaged(() => loaded.module.codeGraph?.());
	const definitions = new Map(
		graph?.nodes.flatMap(({name}, index) => (defined.has(name) ? [[name, index] as const] : [])),
	);
	return {loaded, graph, definitions, undefinedNames, visited: new Set(), references: new Set()};
}
