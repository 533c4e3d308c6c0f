import type {Files} from '../../formats/files.js';
import type {Archive} from '../../formats/input-file.js';
import type {Architecture, Module} from '../../formats/module.js';
import {internName, type NameId} from '../../formats/name-pool.js';
import type {Assignment, LinkerScript} from '../../formats/script/linker-script.js';
import {SymbolFlag, type SymbolTable} from '../../formats/symbol-table.js';
import {defaultGnuOptions, type GnuOptions} from '../../project/gnu/options.js';
import type {LinkPlan} from '../../project/link-plan.js';
import type {InputError} from '../../support/errors.js';
import type {Progress} from '../../support/progress.js';
import type {LinkFault, LoadedModule, LoadReason, ResolvedInput} from '../resolution.js';
import type {ElfRules} from './rules.js';
import {isStrongData, State, SymbolStates, Want} from './symbol-states.js';
import {definesVersion, type VersionedReference} from './versioned.js';

/** One replay in progress: what is loaded so far, and how each symbol stands. */
export class ElfLink {
	readonly options: GnuOptions;
	architecture: Architecture | undefined;
	readonly inputs: ResolvedInput[] = [];
	readonly loaded: LoadedModule[] = [];
	/** Those of `loaded` that are shared libraries, and fit. */
	readonly sharedLibraries: LoadedModule[] = [];
	/** For each loaded module, the symbols that this linker sees in it. */
	readonly tables: SymbolTable[] = [];
	faults: LinkFault[] = [];
	readonly notes: string[] = [];
	readonly symbols: SymbolStates;
	readonly scripts: LinkerScript[] = [];
	readonly defsyms: Assignment[] = [];
	/** A `-T` script has taken the place of the linker's own. */
	hasOwnScript = false;
	/** How many names were still undefined when an object first referred to them. */
	namesOpenedByObjects = 0;
	/** The strong references that name a version. */
	readonly versionedReferences: VersionedReference[] = [];
	/** Loaded only for their definitions: the linker would stop at them, so their references prove nothing. */
	readonly misfits = new Set<LoadedModule>();
	private readonly withVersions: SymbolTable[] = [];
	private readonly redirects = new Map<NameId, NameId>();

	constructor(
		readonly plan: LinkPlan,
		readonly rules: ElfRules,
		readonly files: Files,
		readonly progress: Progress,
	) {
		this.options = plan.gnu ?? defaultGnuOptions();
		this.architecture = plan.architecture;
		this.symbols = new SymbolStates(rules.isStrong);
		for (const name of this.options.wrap) {
			this.redirects.set(this.id(name), this.id(`__wrap_${name}`));
			this.redirects.set(this.id(`__real_${name}`), this.id(name));
		}
		for (const name of this.redirects.keys()) this.symbols.wants[name]! |= Want.redirected;
	}

	/** A name's id, with room for it in the table. */
	id(name: string): NameId {
		const id = internName(name);
		this.symbols.reserve();
		return id;
	}

	get entry(): string | undefined {
		const chosen = this.plan.entry ?? this.scripts.findLast(script => script.entry)?.entry;
		return chosen ?? (this.plan.outputKind === 'executable' ? '_start' : undefined);
	}

	/** What a reference to `name` means, after `--wrap`. */
	target(name: NameId, user: Module): NameId {
		if (!(this.symbols.wants[name]! & Want.redirected)) return name;
		return user.kind === 'object' || this.rules.wrapsShared ? this.redirects.get(name)! : name;
	}

	redirectedNames(): Iterable<NameId> {
		return this.redirects.keys();
	}

	definerOf(name: NameId): LoadedModule | 'linker' | undefined {
		return this.symbols.state[name] === State.linker ? 'linker' : this.loaded[(this.symbols.definer[name] ?? 0) - 1];
	}

	reasonFor(name: NameId): LoadReason {
		return {kind: 'symbol', name, by: this.loaded[this.symbols.wanter[name]! - 1]};
	}

	hasVersion(name: NameId, version: string): boolean {
		return this.withVersions.some(table => definesVersion(table, name, version));
	}

	unreadable(input: ResolvedInput, error: InputError): void {
		const isKnown = this.faults.some(fault => fault.kind === 'unreadable' && fault.error.file === error.file);
		if (!isKnown) this.faults.push({kind: 'unreadable', input, error});
	}

	note(text: string): void {
		if (!this.notes.includes(text)) this.notes.push(text);
	}

	/** Whether the linker compiles this module's intermediate code. */
	compiles({lto}: Module): boolean {
		if (this.rules.lto === 'built-in') return lto === 'llvm';
		return lto !== undefined && this.options.plugin === (lto === 'llvm' ? 'llvm' : 'gcc');
	}

	/** A shared library's table is read here, so this may throw `InputError`. */
	symbolsOf(module: Module): SymbolTable {
		const table = (module.lto && !this.compiles(module) && module.symbolsWithoutPlugin) || module.symbols;
		this.symbols.reserve();
		return table;
	}

	load(module: Module, input: ResolvedInput, reason: LoadReason, archive?: Archive, isMisfit = false): LoadedModule {
		const loaded = this.list(module, input, reason, archive);
		const table = this.tables[loaded.index]!;
		if (isMisfit) this.misfits.add(loaded);
		else if (module.kind === 'shared') this.sharedLibraries.push(loaded);
		if (module.kind === 'object' && !isMisfit) this.enterObject(loaded.index, table);
		else this.enterShared(loaded.index, table, isMisfit);
		return loaded;
	}

	/** Adds a module to `loaded`, without entering its symbols. */
	list(module: Module, input: ResolvedInput, reason: LoadReason, archive?: Archive): LoadedModule {
		const table = this.symbolsOf(module);
		const loaded: LoadedModule = {index: this.loaded.length, module, input, archive, reason};
		this.loaded.push(loaded);
		this.tables.push(table);
		if (table.versions) this.withVersions.push(table);
		return loaded;
	}

	private enterObject(module: number, {count, names, flags, versions}: SymbolTable): void {
		for (let row = 0; row < count; row++) {
			const flag = flags[row]!;
			if (flag & SymbolFlag.oldVersion) continue;
			if (flag & SymbolFlag.defined) this.defineInObject(module, names[row]!, flag, row);
			else if (versions?.[row] === undefined) this.referFromObject(module, names[row]!, flag);
			else this.referToVersion(module, names[row]!, flag, versions[row]!);
		}
	}

	private enterShared(module: number, {count, names, flags, versions}: SymbolTable, onlyDefinitions: boolean): void {
		for (let row = 0; row < count; row++) {
			const flag = flags[row]!;
			if (flag & SymbolFlag.oldVersion) continue;
			if (flag & SymbolFlag.defined) this.defineInShared(module, names[row]!, flag, row);
			else if (onlyDefinitions) continue;
			else if (versions?.[row] === undefined) this.referFromShared(module, names[row]!, flag);
			else this.referToVersion(module, names[row]!, flag, versions[row]!);
		}
	}

	private referToVersion(user: number, name: NameId, flags: number, version: string): void {
		this.symbols.wants[name]! |= Want.withVersion;
		if (!(flags & SymbolFlag.weak)) this.versionedReferences.push({name, version, user: this.loaded[user]!});
	}

	private referFromObject(user: number, written: NameId, flags: number): void {
		const {symbols} = this;
		const name = symbols.isWanted(written, Want.redirected) ? this.redirects.get(written)! : written;
		// Most references only repeat an earlier one.
		if (!symbols.isWanted(name, Want.stronglyByObject)) {
			if (!symbols.isWanted(name, Want.byObject) && symbols.state[name] === State.undefined)
				this.namesOpenedByObjects++;
			const isStrong = !(flags & SymbolFlag.weak);
			symbols.want(name, Want.byObject | (isStrong ? Want.stronglyByObject : 0), isStrong ? user : -1);
		}
		if (flags & (SymbolFlag.hidden | SymbolFlag.protected)) this.bindLocally(name, flags);
	}

	private bindLocally(name: NameId, flags: number): void {
		const {symbols} = this;
		if (flags & SymbolFlag.hidden) symbols.wants[name]! |= Want.hidden;
		if (symbols.state[name] === State.shared && !this.rules.bindsHiddenToShared)
			symbols.define(name, State.undefined, -1, 0);
	}

	private referFromShared(user: number, written: NameId, flags: number): void {
		const {symbols} = this;
		const name = this.target(written, this.loaded[user]!.module);
		if (flags & SymbolFlag.weak) symbols.want(name, Want.byShared, -1);
		else {
			const first = symbols.isWanted(name, Want.byShared | Want.byObject) ? 0 : Want.firstByShared;
			symbols.want(name, Want.byShared | Want.stronglyByShared | first, user);
		}
	}

	private defineInShared(index: number, name: NameId, flags: number, row: number): void {
		this.symbols.wants[name]! |= Want.definedInShared;
		if (this.takesShared(name, flags)) this.symbols.define(name, State.shared, index, row);
	}

	/** Whether a shared library's definition would be the one that counts, as things stand. */
	takesShared(name: NameId, flags: number): boolean {
		const {symbols, rules} = this;
		if (symbols.isWanted(name, Want.hidden) && !rules.bindsHiddenToShared) return false;
		const replacesCommon = rules.sharedReplacesCommon === true && isStrongData(flags);
		return symbols.state[name] === State.undefined || (symbols.state[name] === State.common && replacesCommon);
	}

	private defineInObject(module: number, name: NameId, flags: number, row: number): void {
		const {symbols} = this;
		if (flags & SymbolFlag.hidden) symbols.wants[name]! |= Want.hidden;
		if (flags & SymbolFlag.comdat) {
			if (symbols.firstComdat[name] !== 0) return;
			symbols.firstComdat[name] = module + 1;
		}
		const state = flags & SymbolFlag.common ? State.common : flags & SymbolFlag.weak ? State.weak : State.strong;
		if (state > symbols.state[name]!) symbols.define(name, state, module, row);
		else if (state === State.strong && symbols.state[name] === State.strong) this.duplicate(module, name, row);
	}

	private duplicate(module: number, name: NameId, row: number): void {
		const second = this.loaded[module]!;
		const first = this.loaded[this.symbols.definer[name]! - 1]!;
		const [old, fresh, oldRow] = [this.tables[first.index]!, this.tables[second.index]!, this.symbols.row[name]!];
		const bothAbsolute = old.flags[oldRow]! & fresh.flags[row]! & SymbolFlag.absolute;
		const isSameNumber = bothAbsolute && old.values[oldRow] === fresh.values[row];
		// `.symver f, f@@V` leaves both spellings in one object.
		if (this.options.allowDuplicates || isSameNumber || first === second) return;
		this.faults.push({kind: 'duplicate-symbol', name, first, second});
	}
}
