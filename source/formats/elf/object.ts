import type {Module, Relocatability} from '../module.js';
import type {SymbolRow, SymbolTable} from '../symbol-table.js';
import {SHT_LLVM_DEPENDENT_LIBRARIES, SHT_SYMTAB} from './constants.js';
import type {ElfFile} from './elf-file.js';
import {ElfModule} from './elf-module.js';
import {readRelocatability} from './relocatability.js';
import type {SectionTable} from './section-table.js';
import {findSymbols} from './symbol-entries.js';
import {readGlobals, readLocals, SymbolColumns} from './symbols.js';

export class ElfObject extends ElfModule implements Module {
	readonly kind = 'object';
	readonly symbols: SymbolTable;
	readonly dependentLibraries: readonly string[] | undefined;

	constructor(file: ElfFile, sections: SectionTable, forLinker: number[]) {
		super(file, findSymbols(file, sections, SHT_SYMTAB));
		this.symbols = this.symtab ? readGlobals(file, sections, this.symtab) : new SymbolColumns(0);
		const list = forLinker.find(index => sections.type(index) === SHT_LLVM_DEPENDENT_LIBRARIES);
		const names = list === undefined ? undefined : file.bytes(sections.extent(list), 'the dependent libraries');
		this.dependentLibraries = names?.toString().split('\0').filter(Boolean);
	}

	locals(): SymbolRow[] {
		return this.symtab ? readLocals(this.file, this.symtab) : [];
	}

	relocatability(): Relocatability {
		return this.symtab ? readRelocatability(this.file, this.symtab) : 'shared';
	}

	nameBytes(): Buffer {
		return this.symtab ? this.file.bytes(this.symtab.strings, 'the symbol names') : Buffer.alloc(0);
	}
}
