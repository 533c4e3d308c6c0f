import type {Section} from '../module.js';
import type {NameId} from '../name-pool.js';
import * as elf from './constants.js';
import type {SectionTable} from './section-table.js';

/** Decodes a field only when it is asked for: a pass over a large link looks at one flag of a million sections. */
export class ElfSection implements Section {
	private decodedName: string | undefined;

	constructor(
		private readonly table: SectionTable,
		private readonly index: number,
		private readonly signatureOf: (member: number) => NameId | undefined,
	) {}

	get name(): string {
		this.decodedName ??= this.table.name(this.index);
		return this.decodedName;
	}

	get size(): number {
		return this.table.size(this.index);
	}

	get allocated(): boolean {
		return this.has(elf.SHF_ALLOC);
	}

	get executable(): boolean {
		return this.has(elf.SHF_EXECINSTR);
	}

	get retained(): boolean {
		const type = this.table.type(this.index);
		const runsAtStartOrExit = type >= elf.SHT_INIT_ARRAY && type <= elf.SHT_PREINIT_ARRAY;
		return runsAtStartOrExit || (type === elf.SHT_NOTE && !this.has(elf.SHF_GROUP)) || this.has(elf.SHF_GNU_RETAIN);
	}

	get group(): NameId | undefined {
		return this.has(elf.SHF_GROUP) ? this.signatureOf(this.index) : undefined;
	}

	get follows(): number | undefined {
		return (this.has(elf.SHF_LINK_ORDER) && this.table.checked(this.table.link(this.index))) || undefined;
	}

	private has(flag: number): boolean {
		return (this.table.flags(this.index) & flag) !== 0;
	}
}
