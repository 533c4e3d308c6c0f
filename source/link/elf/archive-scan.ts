import type {Archive, ArchiveIndex} from '../../formats/input-file.js';
import type {Module} from '../../formats/module.js';
import {internName, type NameId, nameOf} from '../../formats/name-pool.js';
import {isDefined} from '../../formats/symbol-table.js';
import {attempt, InputError} from '../../support/errors.js';
import type {ResolvedInput} from '../resolution.js';
import {admit, objectIn, objectsIn, overridesCommon} from './admit.js';
import type {ElfLink} from './elf-link.js';
import {State, Want} from './symbol-states.js';

type Entries = ReturnType<ArchiveIndex['entries']>;

const entriesBetweenPauses = 20_000;

/** An archive as GNU ld and gold use it: through its index, opening only the members that they load. */
export class ArchiveScan {
	private readonly entries: Entries;
	private readonly taken = new Set<number>();

	constructor(
		private readonly link: ElfLink,
		private readonly input: ResolvedInput,
		private readonly archive: Archive,
	) {
		const entries = attempt(() => archive.index?.entries());
		if (entries instanceof InputError) link.unreadable(input, entries);
		else if (!entries && archive.members().length > 0) link.faults.push({kind: 'archive-index', input});
		else if (!entries) objectsIn(link, input, archive);
		// The linker stops without an index. Going on as if it had one keeps that fault apart from the others.
		this.entries = !entries || entries instanceof InputError ? this.indexOfMembers() : entries;
		link.symbols.reserve();
	}

	/** Goes through the index until a whole pass loads nothing, since a member may need an earlier one. */
	async loadWanted(): Promise<void> {
		const {link} = this;
		const {names} = this.entries;
		for (let before = -1; before !== link.loaded.length; ) {
			before = link.loaded.length;
			for (let from = 0; from < names.length; from += entriesBetweenPauses) {
				if (from > 0) await link.progress(`Linking ${this.input.input.name}`);
				this.loadFrom(from, Math.min(names.length, from + entriesBetweenPauses));
			}
			if (before === link.loaded.length) this.loadVersioned();
		}
	}

	private loadFrom(first: number, end: number): void {
		const {symbols, rules} = this.link;
		const {names, offsets} = this.entries;
		const next = (from: number): number => symbols.nextUnsettled(names, from, end);
		for (let entry = next(first); entry < end; entry = next(entry + 1)) {
			const name = names[entry]!;
			if (symbols.isOpen(name)) this.take(name, offsets[entry]!, false);
			else if (rules.commonLoadsMembers && symbols.state[name] === State.common) this.take(name, offsets[entry]!, true);
		}
	}

	private take(name: NameId, offset: number, forCommon: boolean): void {
		const {link, input, archive} = this;
		if (this.taken.has(offset)) return;
		const module = objectIn(link, input, () => archive.memberAt(offset));
		if (module && forCommon && !overridesCommon(link.symbolsOf(module), name)) return;
		this.taken.add(offset);
		const reason = forCommon
			? {kind: 'symbol' as const, name, by: link.loaded[link.symbols.definer[name]! - 1]}
			: link.reasonFor(name);
		if (module) admit(link, module, input, reason, archive);
	}

	/** The index spells versions out. `name@@V` serves `name` and `name@V`; `name@V` serves only itself. */
	private loadVersioned(): void {
		const {link} = this;
		for (const {name, version, isDefault, offset} of versionedEntries(this.entries)) {
			link.symbols.reserve();
			const isAskedFor =
				link.symbols.isWanted(name, Want.withVersion) &&
				link.versionedReferences.some(each => each.name === name && each.version === version) &&
				!link.hasVersion(name, version);
			if (isAskedFor || (isDefault && link.symbols.isOpen(name))) this.take(name, offset, false);
		}
	}

	private indexOfMembers(): Entries {
		const names: NameId[] = [];
		const offsets: number[] = [];
		for (const member of this.archive.members()) {
			const module: Module | undefined = objectIn(this.link, this.input, () => member);
			for (let row = 0; module && row < module.symbols.count; row++) {
				if (!isDefined(module.symbols.flags[row]!)) continue;
				names.push(module.symbols.names[row]!);
				offsets.push(member.offset);
			}
		}
		return {names, offsets};
	}
}

interface VersionedEntry {
	name: NameId;
	version: string;
	isDefault: boolean;
	offset: number;
}

const versionedByIndex = new WeakMap<Entries, VersionedEntry[]>();

function versionedEntries(entries: Entries): VersionedEntry[] {
	let found = versionedByIndex.get(entries);
	if (!found) {
		found = Array.from(entries.hasAtSigns ? entries.names : []).flatMap((spelled, entry) => {
			const [, name, marks, version] = /^([^@]+)(@@?)(.+)$/s.exec(nameOf(spelled)) ?? [];
			return name
				? {name: internName(name), version: version!, isDefault: marks === '@@', offset: entries.offsets[entry]!}
				: [];
		});
		versionedByIndex.set(entries, found);
	}
	return found;
}
