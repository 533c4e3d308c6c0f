import type {Module} from '../formats/module.js';
import {isDefined, SymbolFlag, type SymbolRow, symbolAt} from '../formats/symbol-table.js';
import {memoized} from '../support/collections.js';
import {shownPath} from '../support/paths.js';
import {escapeControls} from '../support/text.js';
import type {TextBytes} from './text-bytes.js';

export interface ModuleTables {
	module: Module;
	public: SymbolRow[];
	/** What the module itself leaves open, weak references included. */
	unresolved: SymbolRow[];
	local: SymbolRow[];
}

const tableNames = ['public', 'unresolved', 'local'] as const;

/** In the file's order. Throws `InputError`. */
export function tablesOf(module: Module): ModuleTables {
	const {symbols} = module;
	const tables: ModuleTables = {module, public: [], unresolved: [], local: module.locals()};
	for (let index = 0; index < symbols.count; index++) {
		const row = symbolAt(symbols, index);
		(isDefined(row.flags) ? tables.public : tables.unresolved).push(row);
	}
	return tables;
}

const types = ['common', 'absolute', 'threadLocal', 'function', 'data'] as const;
const attributes = ['weak', 'comdat', 'hidden', 'protected'] as const;

function typeOf(flags: number): string | undefined {
	const type = types.find(name => flags & SymbolFlag[name]);
	return type === 'threadLocal' ? 'tls' : type;
}

const attributesOf = (flags: number): string[] => attributes.filter(name => flags & SymbolFlag[name]);

const isDefaultVersion = (flags: number): boolean => isDefined(flags) && (flags & SymbolFlag.oldVersion) === 0;

const titles = (table: string): ((count: number) => Buffer) =>
	memoized(count => Buffer.from(`  ${table} (${count})\n`));

interface Heading {
	module: Module;
	before: Buffer;
	after: Buffer;
}

/** Writes modules' tables. It remembers what repeats from one row or member to the next: a listing may have millions. */
export class SymbolsReport {
	private readonly shown = memoized((path: string) => shownPath(path, this.cwd));
	private readonly titleOf = {public: titles('public'), unresolved: titles('unresolved'), local: titles('local')};
	private readonly leadOf = memoized((flags: number) =>
		Buffer.from(`    ${(typeOf(flags) ?? '').padEnd(9)}${attributesOf(flags).join(',').padEnd(18)} `),
	);
	private heading: Heading | undefined;

	constructor(
		private readonly cwd: string,
		private readonly readable: (raw: string) => string,
	) {}

	addText(tables: ModuleTables, text: TextBytes): void {
		const {module} = tables;
		const {before, after} = this.headingOf(module);
		text.addBytes(before);
		if (module.member !== undefined) text.add('(').add(module.member).add(')');
		text.addBytes(after);
		for (const table of tableNames) {
			const rows = tables[table];
			if (rows.length > 0) text.addBytes(this.titleOf[table](rows.length));
			for (const {name, flags, version} of rows) {
				text.addBytes(this.leadOf(flags)).add(this.readable(name));
				if (version !== undefined) text.add(isDefaultVersion(flags) ? '@@' : '@').add(version);
				text.endLine();
			}
		}
	}

	json(tables: ModuleTables): object {
		const {path, member, format, machine, kind, lto} = tables.module;
		const [own, unresolved, local] = tableNames.map(table => tables[table].map(row => this.rowJson(row)));
		return {path: this.shown(path), member, format, machine, kind, lto, public: own, unresolved, local};
	}

	private rowJson({name, flags, version}: SymbolRow): object {
		const [demangled, marks] = [this.readable(name), attributesOf(flags)];
		return {
			name,
			demangled: demangled === name ? undefined : demangled,
			type: typeOf(flags),
			attributes: marks.length > 0 ? marks : undefined,
			version,
			defaultVersion: version !== undefined && isDefined(flags) ? isDefaultVersion(flags) : undefined,
		};
	}

	/** What stands around a member's name. An archive's members mostly share it. */
	private headingOf(module: Module): Heading {
		const {path, format, machine, kind, lto} = module;
		const last = this.heading?.module;
		if (
			last?.path === path &&
			last.format === format &&
			last.machine === machine &&
			last.kind === kind &&
			last.lto === lto
		) {
			return this.heading!;
		}
		const facts = [format, machine, kind === 'shared' ? 'shared library' : kind, ...(lto ? [`${lto} LTO`] : [])];
		const before = Buffer.from(escapeControls(this.shown(path)));
		this.heading = {module, before, after: Buffer.from(`: ${escapeControls(facts.join(', '))}\n`)};
		return this.heading;
	}
}
