import fs from 'node:fs';
import {createRequire} from 'node:module';
import {fileURLToPath} from 'node:url';
import type {Parser} from 'web-tree-sitter';
import {lazy} from '../../support/collections.js';

/** The build puts these files beside the bundle. Unbundled, they are in their packages. */
function wasmOf(packageName: string): string {
	const bundled = fileURLToPath(new URL(`${packageName}.wasm`, import.meta.url));
	return fs.existsSync(bundled)
		? bundled
		: createRequire(import.meta.url).resolve(`${packageName}/${packageName}.wasm`);
}

const treeSitter = lazy(async () => {
	// V8 would optimise the grammars' huge functions in the background, and the process could not exit until it had.
	const v8 = await import('node:v8');
	v8.setFlagsFromString('--no-wasm-tier-up');
	v8.setFlagsFromString('--no-wasm-dynamic-tiering');
	const library = await import('web-tree-sitter');
	await library.Parser.init({locateFile: () => wasmOf('web-tree-sitter')});
	return library;
});

async function loadParser(packageName: string): Promise<Parser> {
	const library = await treeSitter();
	const language = await library.Language.load(fs.readFileSync(wasmOf(packageName)));
	return new library.Parser().setLanguage(language);
}

export const cParser = lazy(() => loadParser('tree-sitter-c'));
export const cxxParser = lazy(() => loadParser('tree-sitter-cpp'));
