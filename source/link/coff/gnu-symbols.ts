import {internName, type NameId, nameOf} from '../../formats/name-pool.js';
import {isDefined, SymbolFlag} from '../../formats/symbol-table.js';
import {lazy, memoized} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {CompiledCode, type OptimisedLink} from '../compiled-code.js';
import type {LoadedModule, Unresolved} from '../resolution.js';
import type {CoffLink} from './coff-link.js';
import {decorated} from './decoration.js';

interface Definition {
	definer: LoadedModule | 'linker';
	flags: number;
}

const givesWay = SymbolFlag.common | SymbolFlag.weak;

/** The symbol table of GNU ld for PE. */
export class GnuSymbols {
	private readonly definitions = new Map<NameId, Definition>();
	/** Every name with a strong reference, and its first user. */
	private readonly wanted = new Map<NameId, LoadedModule | undefined>();
	/** ld takes a weak external for a weak reference, even when it is a weak definition: it serves no other module. */
	private readonly weak = new Set<NameId>();
	private readonly required = new Map<NameId, string>();
	/** What `--wrap` turns a reference into. */
	private readonly wrapped = new Map<NameId, NameId>();

	constructor(private readonly link: CoffLink) {
		const id = (name: string): NameId => internName(decorated(name, link.machine));
		for (const name of link.plan.gnu?.wrap ?? []) {
			this.wrapped.set(id(name), id(`__wrap_${name}`)).set(id(`__real_${name}`), id(name));
		}
	}

	isKnown(name: NameId): boolean {
		return this.wanted.has(name) || this.definitions.has(name) || this.weak.has(name);
	}

	isWanted(name: NameId): boolean {
		return this.wanted.has(name) && !this.definitions.has(name);
	}

	firstUser(name: NameId): LoadedModule | undefined {
		return this.wanted.get(name);
	}

	definerOf(name: NameId): LoadedModule | 'linker' | undefined {
		return this.definitions.get(name)?.definer;
	}

	defined(): Iterable<NameId> {
		return this.definitions.keys();
	}

	open(): NameId[] {
		return [...this.wanted.keys()].filter(name => !this.definitions.has(name));
	}

	want(name: NameId, user?: LoadedModule): void {
		if (!this.wanted.has(name)) this.wanted.set(name, user);
	}

	require(raw: string, requiredBy: string): void {
		this.want(internName(raw));
		this.required.set(internName(raw), requiredBy);
	}

	defineByLinker(name: NameId): void {
		this.defineIfOpen(name, 'linker');
	}

	defineIfOpen(name: NameId, definer: Definition['definer']): void {
		if (!this.definitions.has(name)) this.definitions.set(name, {definer, flags: SymbolFlag.weak});
	}

	/** Lets `other` serve for `name`, if it is defined and is no common symbol. */
	standIn(name: NameId, other: NameId): boolean {
		const definition = this.definitions.get(other);
		if (!definition || definition.flags & SymbolFlag.common) return false;
		this.definitions.set(name, definition);
		return true;
	}

	addModule(loaded: LoadedModule): void {
		const {count, names, flags, aliases} = loaded.module.symbols;
		for (let row = 0; row < count; row++) {
			const name = names[row]!;
			if (aliases?.has(row)) this.weak.add(name);
			else if (isDefined(flags[row]!)) this.define(name, flags[row]!, loaded);
			else if (!(flags[row]! & SymbolFlag.weak)) this.want(this.wrapped.get(name) ?? name, loaded);
		}
	}

	/** Of the COMDAT sections that share a symbol, the first is kept. */
	isKept(loaded: LoadedModule, section: number): boolean {
		const graph = loaded.module.graph?.();
		if (!graph) return true;
		const {group} = graph.section(graph.section(section).follows ?? section);
		return group === undefined || (this.definerOf(group) ?? loaded) === loaded;
	}

	/** ld minds an undefined symbol only where a kept section has a relocation against it. */
	unresolved(): Unresolved[] {
		const open = this.open().filter(name => !this.link.plan.gnu?.ignoredSymbols.includes(nameOf(name)));
		const originals = new Map([...this.wrapped].map(([written, name]) => [name, written]));
		const written = (name: NameId): NameId => originals.get(name) ?? name;
		const users = this.link.usersOf(open.map(written));
		const relocated = memoized((user: LoadedModule) => unlessDamaged(() => this.relocatedNames(user)));
		const compiled = lazy(() => this.compiledCode());
		const uses = (user: LoadedModule, name: NameId): boolean => {
			if (user.module.lto) return compiled().keeps(user, this.wrapped.get(name) ?? name);
			return relocated(user)?.has(name) ?? true;
		};
		return open
			.map(name => ({
				name,
				referencedAs: originals.get(name),
				users: users.get(written(name))!.filter(user => uses(user, written(name))),
				requiredBy: this.required.get(name),
			}))
			.filter(symbol => symbol.users.length > 0 || symbol.requiredBy);
	}

	private compiledCode(): CompiledCode {
		const {plan, loaded, notes} = this.link;
		// The entry point, `-u` and a .def file ask before any module does.
		const isAsked = (name: NameId): boolean => this.wanted.has(name) && this.firstUser(name) === undefined;
		const isVisible = (name: NameId): boolean =>
			plan.outputKind !== 'executable' || isAsked(name) || this.wrapped.has(name);
		const view: OptimisedLink = {
			loaded,
			definerOf: name => this.definerOf(name),
			compiles: module => module.lto !== undefined,
			symbolsOf: module => module.symbols,
			target: name => this.wrapped.get(name) ?? name,
			note: text => void (notes.includes(text) || notes.push(text)),
		};
		return new CompiledCode(view, isVisible);
	}

	private relocatedNames(loaded: LoadedModule): Set<NameId> | undefined {
		const {module} = loaded;
		const graph = module.graph?.();
		if (!graph) return undefined;
		const names = new Set<NameId>();
		for (let section = 0; section < graph.count; section++) {
			if (!this.isKept(loaded, section)) continue;
			graph.relocations(section, (_offset, row) => void (row >= 0 && names.add(module.symbols.names[row]!)));
		}
		return names;
	}

	private define(name: NameId, flags: number, second: LoadedModule): void {
		const known = this.definitions.get(name);
		if (!known || (known.flags & givesWay && !(flags & givesWay))) this.definitions.set(name, {definer: second, flags});
		else if (
			known.definer !== 'linker' &&
			!((known.flags | flags) & givesWay) &&
			!this.link.plan.gnu?.allowDuplicates
		) {
			const merges = known.flags & flags & (SymbolFlag.comdat | SymbolFlag.absolute);
			if (!merges) this.link.faults.push({kind: 'duplicate-symbol', name, first: known.definer, second});
		}
	}
}
