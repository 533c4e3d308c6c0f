import path from 'node:path';
import {memoized, unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {isFolder, namesIn} from '../../support/paths.js';
import {readText} from '../../support/text.js';
import {walk} from '../../support/walk.js';
import {libraryStem} from './library-names.js';

interface Headers {
	text: string;
	/** The words that stand where a declared name would. */
	declared: Set<string>;
}

const mostHeaders = 400;
const cHeaders = 'stdio stdlib string strings unistd time signal fcntl search error sys/socket'.split(' ');

/** Headers are named for their library, more or less: zlib.h, libpng16/, libxml2/, openssl/. */
function headerFilesOf(library: string): string[] {
	const stem = (libraryStem(library) ?? '').toLowerCase().replace(/[-_.\d].*$|w$/, '');
	const prefix = library.replace(/\/lib(32|64)?\/.*$/, '');
	const multiarch = path.basename(path.dirname(library));
	const roots = unique([`${prefix}/include`, '/usr/include', `/usr/include/${multiarch}`]);
	if (stem === 'c') return roots.flatMap(root => cHeaders.map(name => `${root}/${name}.h`));
	const named = roots.flatMap(root =>
		namesIn(root)
			.filter(name => name.toLowerCase().includes(stem))
			.map(name => path.join(root, name)),
	);
	const inFolders = walk(named.filter(isFolder), mostHeaders).files;
	return [...named.filter(file => !isFolder(file)), ...inFolders].slice(0, mostHeaders);
}

const headersOf = memoized((library: string): Headers => {
	const texts = headerFilesOf(library).map(file => unlessDamaged(() => readText(file)) ?? '');
	const text = texts.join('\n').replace(/\/\*[\s\S]*?\*\//g, '');
	return {text, declared: new Set(text.match(/\w+(?=\)?\s*[(;[]| OF\b|,\s*\()/g))};
});

/** Whether an installed library's own headers mention the identifier, which makes it part of its interface. */
export const isDeclaredBy = (library: string, identifier: string): boolean =>
	headersOf(library).declared.has(identifier);

/** False if the library's headers give that function another number of parameters. */
export function fitsHeadersOf(library: string, identifier: string, parameterCount: number): boolean {
	if (!/^\w+$/.test(identifier) || !isDeclaredBy(library, identifier)) return true;
	const prototype = new RegExp(`\\b${identifier}\\s*(?:OF\\s*\\()?\\(([^()]*)\\)`, 'g');
	const lists = [...headersOf(library).text.matchAll(prototype)].map(([, list]) => list!.trim());
	const countIn = (list: string): number => (/^(void)?$/.test(list) ? 0 : list.split(',').length);
	return lists.length === 0 || lists.some(list => list.includes('...') || countIn(list) === parameterCount);
}
