import {lazy} from '../../support/collections.js';
import type {Scratch} from '../byte-source.js';
import {Fields} from '../fields.js';
import type {RelocationVisitor, Section, SectionGraph, UseVisitor} from '../module.js';
import {internName, type NameId} from '../name-pool.js';
import * as elf from './constants.js';
import type {ElfFile} from './elf-file.js';
import {Owners} from './owners.js';
import {findRelocationSections, imageRelocationReader, Relocations, relocationReader} from './relocations.js';
import {ElfSection} from './section.js';
import type {SectionTable} from './section-table.js';
import {SymbolEntries, type SymbolSource, symbolSize} from './symbol-entries.js';

const noSymbols: SymbolSource = {entries: {offset: 0, size: 0}, strings: {offset: 0, size: 0}, firstGlobal: 0};

/** R_386_PC32 and R_X86_64_PC32 share a number, as do the two PLT32s. */
const isPcRelativeOnX86 = (type: number): boolean => type === 2 || type === 4;
const R_ARM_ABS32 = 2;

const useScratch: Scratch = {};

/** Each part is read at its first use, and lives as long as the graph. Only an object has relocations here. */
export class ElfGraph implements SectionGraph {
	readonly count: number;
	private readonly entries = lazy(() => new SymbolEntries(this.file, this.symbols));
	private readonly owners = lazy(() => new Owners(this.entries(), this.count, symbol => this.globalName(symbol)));
	private readonly groups = lazy(() => this.sections.comdatGroups());
	private readonly relocationSections = lazy(() => findRelocationSections(this.sections));
	private readonly reader = lazy(() => imageRelocationReader(this.file, this.sections));

	constructor(
		private readonly file: ElfFile,
		private readonly sections: SectionTable,
		private readonly symbols = noSymbols,
		/** An object's global names, which spare the reading of its symbols. */
		private readonly globalNames: ArrayLike<NameId> = [],
	) {
		this.count = sections.count;
	}

	section(index: number): Section {
		return new ElfSection(this.sections, index, this.signatureOf);
	}

	contents(index: number): Buffer {
		return this.file.bytes(this.sections.extent(index), `section ${index}`);
	}

	relocations(section: number, visit: RelocationVisitor): void {
		const holder = this.file.type === elf.ET_REL ? this.relocationSections()[section] : 0;
		if (!holder) return;
		const list = new Relocations(this.file, this.reader()).open(this.sections, holder);
		const entries = this.entries();
		const {firstGlobal} = this.symbols;
		let contents: Fields | undefined;
		for (let index = 0; index < list.count; index++) {
			const symbol = list.symbol(index, entries.count);
			if (symbol === 0) continue;
			const offset = list.offset(index);
			if (symbol >= firstGlobal) {
				if (visit(offset, symbol - firstGlobal, -1, 0) === true) return;
				continue;
			}
			const target = entries.section(symbol);
			if (target < 0) continue;
			let place = entries.value(symbol);
			// Assemblers turn a reference to a static into one to its section, plus an offset.
			if (entries.type(symbol) === elf.STT_SECTION) {
				if (!list.hasAddends) contents ??= new Fields(this.contents(section), this.file);
				place += contents ? this.storedAddend(contents, offset, list.type(index)) : list.addend(index);
				place += this.instructionBias(section, list.type(index));
			}
			if (visit(offset, -1, target, place) === true) return;
		}
	}

	usesOf(rows: Uint8Array, visit: UseVisitor, allocatedOnly: boolean): void {
		if (this.file.type !== elf.ET_REL) return;
		const {sections} = this;
		const {firstGlobal, entries} = this.symbols;
		const marks = new Uint8Array(entries.size / symbolSize(this.file));
		marks.set(rows.subarray(0, marks.length - firstGlobal), firstGlobal);
		const holders = this.relocationSections();
		const list = new Relocations(this.file, relocationReader(this.file, useScratch));
		for (let section = 1; section < holders.length; section++) {
			if (holders[section] === 0 || (allocatedOnly && !(sections.flags(section) & elf.SHF_ALLOC))) continue;
			list.open(sections, holders[section]!);
			for (let index = list.nextMarked(marks, 0); index < list.count; index = list.nextMarked(marks, index + 1)) {
				if (visit(section, list.offset(index), list.symbol(index, marks.length) - firstGlobal) === true) return;
			}
		}
	}

	ownerAt(section: number, offset: number): string | undefined {
		return this.owners().nameAt(section, offset);
	}

	/** Only where the place holds a plain 32-bit number; an instruction's scattered bits are not decoded. */
	private storedAddend(contents: Fields, offset: number, type: number): number {
		const machine = this.file.machineCode;
		const isPlain = machine === elf.EM_386 || (machine === elf.EM_ARM && type === R_ARM_ABS32);
		return isPlain && offset + 4 <= contents.bytes.length ? contents.u32(offset) | 0 : 0;
	}

	/** x86 counts from the end of the instruction, so the addend falls short of the target by the field's size. */
	private instructionBias(section: number, type: number): number {
		const isX86 = this.file.machineCode === elf.EM_X86_64 || this.file.machineCode === elf.EM_386;
		return isX86 && isPcRelativeOnX86(type) && this.sections.flags(section) & elf.SHF_EXECINSTR ? 4 : 0;
	}

	private globalName(symbol: number): NameId | undefined {
		const row = symbol - this.symbols.firstGlobal;
		return row >= 0 && row < this.globalNames.length ? this.globalNames[row] : undefined;
	}

	private readonly signatureOf = (member: number): NameId | undefined => {
		const group = this.groups()[member]!;
		if (group === 0) return undefined;
		const symbol = this.sections.info(group);
		const known = this.globalName(symbol);
		if (known !== undefined) return known;
		const entries = this.entries();
		if (symbol >= entries.count) throw this.file.malformed('a section group has no signature');
		const section = entries.type(symbol) === elf.STT_SECTION ? entries.section(symbol) : -1;
		return section < 0 ? entries.nameId(symbol) : internName(this.sections.name(section));
	};
}
