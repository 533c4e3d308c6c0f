import path from 'node:path';
import {importPrefix} from '../../formats/coff/short-import.js';
import type {Archive} from '../../formats/input-file.js';
import {type Module, suits} from '../../formats/module.js';
import {findName, internName, type NameId, nameOf} from '../../formats/name-pool.js';
import {InputError} from '../../support/errors.js';
import {shownPath} from '../../support/paths.js';
import type {Progress} from '../../support/progress.js';
import type {LoadedModule, LoadReason, Resolution, ResolvedInput} from '../resolution.js';
import type {CoffLink} from './coff-link.js';
import {asCdecl, behindImport, exportedSymbol} from './decoration.js';
import {symbolsOfDll} from './dll-symbols.js';
import {GnuSymbols} from './gnu-symbols.js';
import {definedByGnuLd} from './linker-defined.js';
import {searchAsMingw} from './search.js';

interface OpenArchive {
	archive: Archive;
	input: ResolvedInput;
}

/** GNU ld for MinGW. Archives, import libraries included, serve only what is wanted when their turn comes. */
export class GnuLd {
	private readonly symbols: GnuSymbols;
	private readonly dlls: LoadedModule[] = [];
	private readonly autoImport: boolean;
	/** By archive, for each entry of its index: the name behind it if it is an import slot, or else -1. */
	private readonly slotNames = new Map<Archive, NameId[]>();

	constructor(private readonly link: CoffLink) {
		this.symbols = new GnuSymbols(link);
		this.autoImport = link.plan.gnu?.autoImport ?? true;
	}

	async resolve(progress: Progress): Promise<Resolution> {
		const {link, symbols} = this;
		const {inputs, entry, gnu} = link.plan;
		for (const name of [...(entry ? [entry] : []), ...(gnu?.undefined ?? [])]) symbols.want(internName(name));
		for (const name of gnu?.requireDefined ?? []) symbols.require(name, '--require-defined');
		for (const file of gnu?.defFiles ?? []) {
			for (const {internal} of link.openDefinitions(path.basename(file), file)?.exports ?? []) {
				if (internal) symbols.require(exportedSymbol(internal, link.machine, true), shownPath(file, link.plan.cwd));
			}
		}
		const assigned = (gnu?.defsyms ?? []).map(assignment => assignment.split('=')[0]!.trim());
		for (const name of [...assigned, ...(gnu?.assumedSymbols ?? [])]) symbols.defineByLinker(internName(name));

		let group: OpenArchive[] = [];
		for (const [index, request] of inputs.entries()) {
			await progress(`Reading ${request.name}`);
			const archive = this.read(link.addInput(request, searchAsMingw(link, request)));
			if (request.group === undefined) continue;
			if (archive) group.push(archive);
			if (inputs[index + 1]?.group === request.group) continue;
			this.searchUntilSettled(group);
			group = [];
		}

		for (const name of definedByGnuLd(link.machine)) symbols.defineByLinker(internName(name));
		this.importFromDlls();
		if (gnu?.stdcallFixup ?? true) this.fixUpStdcalls();
		if (this.autoImport)
			for (const name of symbols.open()) symbols.standIn(name, findName(importPrefix + nameOf(name)));
		const mayStayOpen = link.plan.outputKind === 'relocatable' || gnu?.onlyWarn || gnu?.allowUndefined;
		const unresolved = mayStayOpen ? [] : symbols.unresolved();
		return {
			...link.resolution(unresolved, name => symbols.definerOf(name)),
			isLive: (loaded, section) => symbols.isKept(loaded, section),
		};
	}

	private read(input: ResolvedInput): OpenArchive | undefined {
		const {link} = this;
		const content = input.path === undefined ? undefined : link.files.open(input.path);
		if (content instanceof InputError && content.fault === 'empty') {
			input.status = 'ignored';
			return undefined;
		}
		const file = link.open(input);
		if (file?.kind === 'module' && link.accepts(file.module, input)) {
			if (file.module.kind === 'object') this.load(file.module, input, {kind: 'command-line'});
			else this.dlls.push(link.load(file.module, input, {kind: 'command-line'}));
		}
		if (file?.kind !== 'archive') return undefined;
		const {archive} = file;
		if (input.input.wholeArchive) {
			for (const offset of link.everyMember(archive, input)) {
				const module = link.openMember(archive, offset, input);
				if (module && link.accepts(module, input)) this.load(module, input, {kind: 'whole-archive'}, archive);
			}
			return undefined;
		}
		if (!archive.index && archive.members().length > 0) return link.fail({kind: 'archive-index', input});
		this.searchUntilSettled([{archive, input}]);
		return {archive, input};
	}

	private load(module: Module, input: ResolvedInput, reason: LoadReason, archive?: Archive): void {
		if (module.lto === 'msvc' || module.lto === 'llvm') this.link.refuseIntermediate(module, input);
		else this.symbols.addModule(this.link.load(module, input, reason, archive));
	}

	private searchUntilSettled(archives: OpenArchive[]): void {
		for (let before = -1; before !== this.link.loaded.length; ) {
			before = this.link.loaded.length;
			for (const archive of archives) this.search(archive);
		}
	}

	private search({archive, input}: OpenArchive): void {
		const {link, symbols} = this;
		const {names, offsets} = link.indexOf(archive, input);
		const slots = this.slotsOf(archive, names);
		for (let entry = 0; entry < names.length; entry++) {
			// So that a variable can be auto-imported, a reference to `x` loads the member that has `__imp_x`.
			const name = slots[entry]! < 0 || symbols.isKnown(names[entry]!) ? names[entry]! : slots[entry]!;
			if (!symbols.isWanted(name) || !link.claim(archive, offsets[entry]!)) continue;
			const module = link.openMember(archive, offsets[entry]!, input);
			// A member for another system is passed over in silence.
			if (!module || !suits(module, link.architecture ?? module)) continue;
			this.load(module, input, {kind: 'symbol', name, by: symbols.firstUser(name)}, archive);
		}
	}

	private slotsOf(archive: Archive, names: ArrayLike<NameId>): NameId[] {
		const slots =
			this.slotNames.get(archive) ??
			Array.from(names, name => {
				const behind = this.autoImport ? behindImport(nameOf(name)) : undefined;
				return behind === undefined ? -1 : internName(behind);
			});
		this.slotNames.set(archive, slots);
		return slots;
	}

	/** A DLL on the line serves whatever is still open at the end, so its place does not matter. */
	private importFromDlls(): void {
		const {symbols} = this;
		const usable = (raw: string): (string | undefined)[] =>
			behindImport(raw) === undefined ? [raw, importPrefix + raw, asCdecl(raw)] : [raw];
		const wanted = new Set(symbols.open().map(nameOf).flatMap(usable));
		for (const dll of this.dlls) {
			for (const raw of symbolsOfDll(dll.module)) if (wanted.has(raw)) symbols.defineIfOpen(internName(raw), dll);
		}
	}

	/** ld pairs `_f` with `_f@8` in either direction, but only among the modules that are loaded. */
	private fixUpStdcalls(): void {
		const {symbols, link} = this;
		const open = symbols.open();
		const suffixed = new Map<string | undefined, NameId>();
		for (const name of open.length > 0 ? symbols.defined() : []) suffixed.set(asCdecl(nameOf(name)), name);
		for (const name of open) {
			const raw = nameOf(name);
			const cdecl = asCdecl(raw);
			const twin = cdecl === undefined ? suffixed.get(raw) : findName(cdecl);
			if (twin === undefined || !symbols.standIn(name, twin) || link.plan.gnu?.stdcallFixup) continue;
			link.notes.push(`ld links ${raw} to ${nameOf(twin)}, with a warning. Their calling conventions differ.`);
		}
	}
}
