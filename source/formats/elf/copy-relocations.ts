import type {NameId} from '../name-pool.js';
import {SHF_ALLOC} from './constants.js';
import type {ElfFile} from './elf-file.js';
import {holdsRelocations, Relocations} from './relocations.js';
import {SymbolEntries, type SymbolSource} from './symbol-entries.js';

/** The number of R_*_COPY, by `e_machine`: x86, PowerPC, s390, ARM, x86-64, AArch64, RISC-V and LoongArch. */
const copyTypes: Record<number, number> = {3: 5, 20: 19, 21: 19, 22: 9, 40: 20, 62: 5, 183: 1024, 243: 4, 258: 4};

/** The variables that the loader must copy into a program from the shared libraries that define them. */
export function readCopiedNames(file: ElfFile, dynamicSymbols: SymbolSource): NameId[] {
	const sections = file.sections();
	const entries = new SymbolEntries(file, dynamicSymbols);
	const names: NameId[] = [];
	for (let section = 1; section < sections.count; section++) {
		if (!holdsRelocations(sections.type(section)) || !(sections.flags(section) & SHF_ALLOC)) continue;
		const list = new Relocations(file).open(sections, section);
		for (let index = 0; index < list.count; index++) {
			if (list.type(index) === copyTypes[file.machineCode])
				names.push(entries.nameId(list.symbol(index, entries.count)));
		}
	}
	return names;
}
