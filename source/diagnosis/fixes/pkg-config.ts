import path from 'node:path';
import {memoized, unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {namesIn} from '../../support/paths.js';
import {readText} from '../../support/text.js';
import {libraryStem} from '../search/library-names.js';

const modulesIn = memoized((folder: string): {name: string; libraries: string[]}[] =>
	namesIn(folder)
		.filter(name => name.endsWith('.pc'))
		.map(name => {
			const line = /^Libs:(.*)$/m.exec(unlessDamaged(() => readText(path.join(folder, name))) ?? '')?.[1] ?? '';
			return {name: name.slice(0, -3), libraries: [...line.matchAll(/\s-l(\S+)/g)].map(match => match[1]!)};
		}),
);

/** The module whose own library this is: the first on its `Libs` line. */
export function pkgConfigModuleOf(library: string): string | undefined {
	const folder = path.dirname(library);
	const configured = (process.env.PKG_CONFIG_PATH ?? '').split(path.delimiter).filter(Boolean);
	const folders = unique([
		...configured,
		path.join(folder, 'pkgconfig'),
		path.join(folder, '../share/pkgconfig'),
		folder,
	]);
	const stem = libraryStem(library);
	// The C library's parts are on many modules' lines, and belong to none.
	if (!stem || /^(c|m|dl|rt|pthread|util)$/.test(stem)) return undefined;
	const owners = folders.flatMap(modulesIn).filter(({libraries}) => libraries[0] === stem);
	return owners.sort((a, b) => a.libraries.length - b.libraries.length || a.name.length - b.name.length)[0]?.name;
}
