import {findName, internName, type NameId, nameCount} from '../../formats/name-pool.js';
import {isDefined, SymbolFlag} from '../../formats/symbol-table.js';
import {lazy} from '../../support/collections.js';
import type {LoadedModule, Resolution} from '../resolution.js';
import {perResolution} from './per-resolution.js';

/**
 * 'linker': the linker, an option or a script defines it. 'open': nothing does, and the link may go on all the same,
 * as for a weak reference, one from discarded code, or one left to the loader.
 */
export type SymbolState = 'defined' | 'linker' | 'unresolved' | 'open';

/** A row of a loaded module's symbol table. */
export interface Mention {
	module: LoadedModule;
	row: number;
}

/** Who defines and who uses each name of a link, whatever its format and whether or not it fails. */
class CrossReference {
	private readonly unresolved: Set<NameId>;
	private readonly redirects = new Map<NameId, NameId>();
	private readonly index = lazy(() => this.buildIndex());

	constructor(private readonly resolution: Resolution) {
		this.unresolved = new Set(resolution.unresolved.map(symbol => symbol.name));
		for (const name of resolution.plan.gnu?.wrap ?? []) {
			this.redirects.set(findName(name), internName(`__wrap_${name}`));
			this.redirects.set(findName(`__real_${name}`), internName(name));
		}
		for (const {name, referencedAs} of resolution.unresolved) {
			if (referencedAs !== undefined) this.redirects.set(referencedAs, name);
		}
	}

	stateOf(name: NameId): SymbolState {
		if (this.unresolved.has(name)) return 'unresolved';
		const definer = this.resolution.definerOf(name);
		if (definer === undefined) return 'open';
		return definer === 'linker' ? 'linker' : 'defined';
	}

	/** Absent unless the state is 'defined'. */
	definerOf(name: NameId): LoadedModule | undefined {
		const definer = this.resolution.definerOf(name);
		return definer === 'linker' || this.unresolved.has(name) ? undefined : definer;
	}

	/** The name that a row stands for: `--wrap` sends a reference to another symbol. */
	nameAt({module}: LoadedModule, row: number): NameId {
		const name = module.symbols.names[row]!;
		if (this.redirects.size === 0 || isDefined(module.symbols.flags[row]!)) return name;
		return this.redirects.get(name) ?? name;
	}

	/** What a module leaves open, in its table's order. A weak reference loads nothing, so `strongOnly` omits it. */
	needsOf(user: LoadedModule, strongOnly = false): NameId[] {
		const {count, flags} = user.module.symbols;
		const excluded = SymbolFlag.defined | (strongOnly ? SymbolFlag.weak : 0);
		const names: NameId[] = [];
		for (let row = 0; row < count; row++) if ((flags[row]! & excluded) === 0) names.push(this.nameAt(user, row));
		return names;
	}

	/** The names for which a module's definition won. */
	providedBy(definer: LoadedModule): NameId[] {
		const {count, names, flags} = definer.module.symbols;
		const provided = new Set<NameId>();
		for (let row = 0; row < count; row++) {
			if (isDefined(flags[row]!) && this.definerOf(names[row]!) === definer) provided.add(names[row]!);
		}
		return [...provided];
	}

	/** Every row with this name, defined or not, in load order. */
	mentionsOf(name: NameId): Mention[] {
		const {first, next, modules, rows} = this.index();
		const mentions: Mention[] = [];
		for (let at = first[name] ?? 0; at !== 0; at = next[at]!) {
			mentions.push({module: this.resolution.loaded[modules[at]!]!, row: rows[at]!});
		}
		return mentions;
	}

	/** The modules that refer to a name without defining it, in load order. */
	usersOf(name: NameId): LoadedModule[] {
		return this.modulesWith(name, false);
	}

	/** The modules that define a name, whether their definition won or not. */
	definersOf(name: NameId): LoadedModule[] {
		return this.modulesWith(name, true);
	}

	/** Every name that a loaded module mentions, or that is unresolved. */
	names(): NameId[] {
		const {first} = this.index();
		const names = [...this.unresolved].filter(name => !first[name]);
		for (let name = 0; name < first.length; name++) if (first[name] !== 0) names.push(name);
		return names;
	}

	private modulesWith(name: NameId, defined: boolean): LoadedModule[] {
		const modules: LoadedModule[] = [];
		for (const {module, row} of this.mentionsOf(name)) {
			if (isDefined(module.module.symbols.flags[row]!) === defined && modules.at(-1) !== module) modules.push(module);
		}
		return modules;
	}

	/** A list for each name, threaded through columns: `first[name]`, then `next[at]`, ending in 0. */
	private buildIndex(): Record<'first' | 'next' | 'modules' | 'rows', Int32Array> {
		const {loaded} = this.resolution;
		const size = loaded.reduce((sum, {module}) => sum + module.symbols.count, 1);
		const first = new Int32Array(nameCount());
		const [next, modules, rows] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
		let at = 1;
		for (const module of loaded.toReversed()) {
			for (let row = module.module.symbols.count - 1; row >= 0; row--, at++) {
				const name = this.nameAt(module, row);
				next[at] = first[name]!;
				first[name] = at;
				modules[at] = module.index;
				rows[at] = row;
			}
		}
		return {first, next, modules, rows};
	}
}

export const crossReference = perResolution(resolution => new CrossReference(resolution));
