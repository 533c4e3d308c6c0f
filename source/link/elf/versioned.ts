import type {NameId} from '../../formats/name-pool.js';
import {isDefined, SymbolFlag, type SymbolTable} from '../../formats/symbol-table.js';
import {addTo} from '../../support/collections.js';
import type {LoadedModule} from '../resolution.js';

/** To a linker, `name@VERSION` is a symbol of its own, which a definition without that version does not satisfy. */
export interface VersionedReference {
	name: NameId;
	version: string;
	user: LoadedModule;
}

const rowsByName = new WeakMap<SymbolTable, Map<NameId, number[]>>();

/** The rows that define `name`: one for each version. */
export function definitionsIn(table: SymbolTable, name: NameId): readonly number[] {
	let rows = rowsByName.get(table);
	if (!rows) {
		rows = new Map();
		for (let row = 0; row < table.count; row++) if (isDefined(table.flags[row]!)) addTo(rows, table.names[row]!, row);
		rowsByName.set(table, rows);
	}
	return rows.get(name) ?? [];
}

export function definesVersion(table: SymbolTable, name: NameId, version: string): boolean {
	return table.versions !== undefined && definitionsIn(table, name).some(row => table.versions![row] === version);
}

/** A reference from before a library had versions binds to its first version, even if that is no longer the default. */
export function definesOldest({module}: LoadedModule, name: NameId): boolean {
	const oldest = module.dynamic?.definedVersions?.[0];
	return oldest !== undefined && definesVersion(module.symbols, name, oldest);
}

export const isDefaultDefinition = (flags: number): boolean =>
	(flags & (SymbolFlag.defined | SymbolFlag.oldVersion)) === SymbolFlag.defined;
