import {lazy, unique} from '../../support/collections.js';
import {internBytes} from '../name-pool.js';
import {isDefined, SymbolFlag, type SymbolRow, type SymbolTable} from '../symbol-table.js';
import {ET_REL, SHF_GROUP, STB_GLOBAL, STB_LOCAL, STT_FILE, VERSYM_HIDDEN} from './constants.js';
import type {ElfFile} from './elf-file.js';
import type {SectionTable} from './section-table.js';
import {SymbolEntries, type SymbolSource} from './symbol-entries.js';
import type {Versions} from './versions.js';

const slabSize = 1 << 20;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** The four columns lie together, in memory that many tables share: a link has thousands of small ones. */
export class SymbolColumns implements SymbolTable {
	readonly values: Float64Array;
	readonly names: Int32Array;
	readonly sections: Int32Array;
	readonly flags: Uint16Array;
	versions: (string | undefined)[] | undefined;

	constructor(readonly count: number) {
		const size = Math.ceil((count * 18) / 8) * 8;
		if (slabUsed + size > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(Math.max(slabSize, size)), 0];
		this.values = new Float64Array(slab, slabUsed, count);
		this.names = new Int32Array(slab, slabUsed + count * 8, count);
		this.sections = new Int32Array(slab, slabUsed + count * 12, count);
		this.flags = new Uint16Array(slab, slabUsed + count * 16, count);
		slabUsed += size;
	}

	setVersion(row: number, version: string, isOld: boolean): void {
		this.versions ??= new Array(this.count).fill(undefined);
		this.versions[row] = version;
		if (isOld && isDefined(this.flags[row]!)) this.flags[row]! |= SymbolFlag.oldVersion;
	}
}

const atSign = 0x40;

/** The globals of a .symtab. In an object, row `n` is entry `firstGlobal + n`: relocations rely on that. */
export function readGlobals(file: ElfFile, sections: SectionTable, source: SymbolSource): SymbolColumns {
	const entries = new SymbolEntries(file, source, true);
	const table = new SymbolColumns(entries.count);
	const {flags, names} = table;
	const comdatGroups = lazy(() => sections.comdatGroups());
	for (let row = 0; row < table.count; row++) {
		row = fillRows(table, entries, sections, row);
		if (row === table.count) break;
		if (entries.binding(row) !== STB_LOCAL) {
			if (comdatGroups()[table.sections[row]!] === 0) flags[row]! &= ~SymbolFlag.comdat;
		} else if (file.type === ET_REL) throw file.malformed('a local symbol lies among the globals');
	}
	if (!file.is64) markLinkOnce(table, sections);

	const {strings} = entries;
	if (!strings.includes(atSign)) entries.internNames(names);
	else {
		for (let row = 0; row < table.count; row++) {
			const start = entries.nameStart(row);
			const end = takeVersion(table, row, strings, start, file.endOfString(strings, start));
			names[row] = internBytes(strings, start, end);
		}
	}
	return table;
}

/**
 * Copies rows up to one that needs a second look, and returns that. Nearly all groups are COMDAT, and only for a strong
 * symbol does it matter enough to make sure. Until they are interned, the names hold their entries' indexes.
 */
function fillRows(table: SymbolColumns, entries: SymbolEntries, sections: SectionTable, first: number): number {
	for (let row = first; row < table.count; row++) {
		const section = entries.section(row);
		const isInGroup = section >= 0 && (sections.flags(section) & SHF_GROUP) !== 0;
		table.names[row] = row;
		table.flags[row] = entries.flags(row) | (isInGroup ? SymbolFlag.comdat : 0);
		table.sections[row] = section;
		table.values[row] = entries.value(row);
		const binding = entries.binding(row);
		if (binding === STB_LOCAL || (isInGroup && binding === STB_GLOBAL)) return row;
	}
	return table.count;
}

/** The forerunner of groups lives on in the PIC thunks of older 32-bit C libraries. */
function markLinkOnce(table: SymbolColumns, sections: SectionTable): void {
	for (let row = 0; row < table.count; row++) {
		const section = table.sections[row]!;
		if (section < 0 || !(table.flags[row]! & SymbolFlag.hidden) || sections.flags(section) & SHF_GROUP) continue;
		if (sections.name(section).startsWith('.gnu.linkonce.')) table.flags[row]! |= SymbolFlag.comdat;
	}
}

/** An object spells a version into the name: `name@V`, or `name@@V` for the default. Returns the bare name's end. */
function takeVersion(table: SymbolColumns, row: number, strings: Buffer, start: number, end: number): number {
	let at = start + 1;
	while (at < end && strings[at] !== atSign) at++;
	if (at >= end) return end;
	const isDefault = strings[at + 1] === atSign;
	const version = strings.toString('utf8', at + (isDefault ? 2 : 1), end);
	if (version) table.setVersion(row, version, !isDefault);
	return at;
}

/** The exports and imports of a linked file. */
export function readDynamicSymbols(file: ElfFile, source: SymbolSource, versions: Versions): SymbolColumns {
	const entries = new SymbolEntries(file, source, true);
	const globals: number[] = [];
	for (let index = 0; index < entries.count; index++) if (entries.binding(index) !== STB_LOCAL) globals.push(index);
	const table = new SymbolColumns(globals.length);
	const numbers = versions.readNumbers(source.firstGlobal + entries.count);
	for (let row = 0; row < table.count; row++) {
		const index = globals[row]!;
		table.names[row] = index;
		table.flags[row] = entries.flags(index);
		table.sections[row] = entries.section(index);
		table.values[row] = entries.value(index);
		const number = numbers ? numbers.u16((source.firstGlobal + index) * 2) : 0;
		const version = versions.names.get(number & ~VERSYM_HIDDEN);
		if (version !== undefined) table.setVersion(row, version, (number & VERSYM_HIDDEN) !== 0);
	}
	entries.internNames(table.names);
	return table;
}

/** The definitions of a .symtab that are local, and those globals for which `isKeptIn` holds. */
export function readLocals(file: ElfFile, source: SymbolSource, isKeptIn?: (name: string) => boolean): SymbolRow[] {
	const entries = new SymbolEntries(file, source);
	const rows: SymbolRow[] = [];
	for (let index = 1; index < (isKeptIn ? entries.count : source.firstGlobal); index++) {
		if (!entries.isProgramName(index)) continue;
		const flags = entries.flags(index);
		const name = entries.name(index);
		if (!isDefined(flags) || (index >= source.firstGlobal && !isKeptIn?.(name))) continue;
		rows.push({name, flags, section: entries.section(index), value: entries.value(index)});
	}
	return rows;
}

/** Without debug info, a compiler still records its source's name, though seldom the folder. */
export function readFileNames(file: ElfFile, source: SymbolSource): string[] {
	const entries = new SymbolEntries(file, source);
	const names: string[] = [];
	for (let index = 1; index < source.firstGlobal; index++) {
		if (entries.type(index) === STT_FILE) names.push(entries.name(index));
	}
	return unique(names).filter(name => name !== '' && !name.startsWith('<'));
}
