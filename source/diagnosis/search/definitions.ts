import path from 'node:path';
import {type Files, modulesIn} from '../../formats/files.js';
import type {Archive, InputFile} from '../../formats/input-file.js';
import type {Module} from '../../formats/module.js';
import {NameMarks} from '../../formats/name-marks.js';
import {type NameId, nameOf} from '../../formats/name-pool.js';
import {parseLinkerScript} from '../../formats/script/linker-script.js';
import {isDefined} from '../../formats/symbol-table.js';
import {InputError, unlessDamaged} from '../../support/errors.js';
import {isFile} from '../../support/paths.js';

/** A public definition in some file, linked or not. */
export interface Definition {
	name: NameId;
	/** The file that one would put on a command. It differs from the module's for a script such as libm.so. */
	path: string;
	module: Module;
	/** In the module's `symbols`. */
	row: number;
}

export const flagsOf = ({module, row}: Definition): number => module.symbols.flags[row]!;
export const versionOf = ({module, row}: Definition): string | undefined => module.symbols.versions?.[row];

export interface Query {
	/** A matching name holds one of these, so that a file whose names hold none is passed over unparsed. */
	needles?: readonly Buffer[];
	/** Each needle is the end of the name, so in a table of C strings a NUL follows it. */
	needlesEndNames?: boolean;
	matches(name: NameId): boolean;
	/** The same test, where it is by exact name. */
	marks?: NameMarks;
}

/** Past this many names, one pass over a file's symbols is quicker than a search of its bytes for each. */
export const mostNeedles = 16;

export function exactly(names: ReadonlySet<NameId>): Query {
	const needles = names.size > mostNeedles ? undefined : [...names].map(name => Buffer.from(nameOf(name)));
	const marks = names.size > 1 ? new NameMarks([...names]) : undefined;
	return {needles, needlesEndNames: true, matches: name => names.has(name), marks};
}

/** The places in a list whose names match, among those that `counts`. */
function placesIn(names: ArrayLike<NameId>, {marks, matches}: Query, counts?: (place: number) => boolean): number[] {
	const next = (first: number): number => marks?.nextIn(names, first) ?? first;
	const places: number[] = [];
	for (let place = next(0); place < names.length; place = next(place + 1)) {
		if ((!counts || counts(place)) && matches(names[place]!)) places.push(place);
	}
	return places;
}

function mayMatch(bytes: () => Buffer | undefined, holdsCStrings: boolean, {needles, needlesEndNames}: Query): boolean {
	const names = needles && bytes();
	if (!names) return true;
	return needles.some(needle =>
		names.includes(needlesEndNames && holdsCStrings ? Buffer.concat([needle, nul]) : needle),
	);
}

const nul = Buffer.of(0);

/** A .tbd stub may describe the libraries that it re-exports as well. */
function reexportedParts({dynamic}: Module): Module[] {
	return dynamic?.inlined?.filter(part => dynamic.reexports?.includes(part.dynamic?.name ?? '')) ?? [];
}

export function definitionsInModule(module: Module, query: Query, file = module.path): Definition[] {
	const parts = module.format === 'tbd' ? reexportedParts(module) : [];
	const definitions = parts.flatMap(part => definitionsInModule({...part, dynamic: undefined}, query, file));
	if (module.kind !== 'object' && !mayMatch(() => module.nameBytes?.(), module.platform === 'elf', query))
		return definitions;
	const {names, flags} = module.symbols;
	for (const row of placesIn(names, query, row => isDefined(flags[row]!))) {
		definitions.push({name: names[row]!, path: file, module, row});
	}
	return definitions;
}

/** The members that the index points at for a query; all of them where there is no index. */
function membersFor(archive: Archive, query: Query): Module[] {
	const {index} = archive;
	if (!index) return [...modulesIn({kind: 'archive', archive})];
	if (!mayMatch(() => index.nameBytes(), archive.flavour !== 'omf', query)) return [];
	const {names, offsets} = index.entries();
	const hits = new Set(placesIn(names, query).map(entry => offsets[entry]!));
	return [...hits].flatMap(offset => unlessDamaged(() => [...modulesIn(archive.memberAt(offset).open())]) ?? []);
}

/** Asks a library's own index, and opens only the members that it names. A damaged file has no definitions. */
export function definitionsIn(file: InputFile, query: Query, as: string): Definition[] {
	const search = (): Definition[] => {
		if (file.kind === 'script') return [];
		if (file.kind === 'module') return definitionsInModule(file.module, query, as);
		if (file.kind === 'universal') return file.slices.flatMap(slice => definitionsIn(slice.open(), query, as));
		return membersFor(file.archive, query).flatMap(module => definitionsInModule(module, query, as));
	};
	return unlessDamaged(search) ?? [];
}

/** The files that a script in a library's place names, as far as they are beside it or named by path. */
function partsOfScript(file: string, text: string): string[] {
	const inputs = unlessDamaged(() => parseLinkerScript(file, text).inputs) ?? [];
	return inputs.flatMap(({name, isLibrary}) => {
		const names = isLibrary ? [`lib${name}.so`, `lib${name}.a`] : [name, path.basename(name)];
		return names.map(each => path.resolve(path.dirname(file), each)).find(isFile) ?? [];
	});
}

/** The module that stands for a file's machine and format. */
export function firstModuleAt(file: string, files: Files): Module | undefined {
	const opened = files.open(file);
	return opened instanceof InputError ? undefined : modulesIn(opened).next().value;
}

/** Also looks through a script that stands in for a library. */
export function definitionsAt(file: string, query: Query, files: Files): Definition[] {
	const opened = files.open(file);
	if (opened instanceof InputError) return [];
	if (opened.kind !== 'script') return definitionsIn(opened, query, file);
	return partsOfScript(file, opened.text).flatMap(part => {
		const inner = files.open(part);
		return inner instanceof InputError ? [] : definitionsIn(inner, query, file);
	});
}
