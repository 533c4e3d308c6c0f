// Bundles the program into dist/. With --readable it is not minified; with --package the library's types come too.
//
// Start-up time decides the layout. Node loads one CommonJS file much sooner than a graph of ES modules, so each
// headless command is one such file, and dist/cli.js loads only the one that was asked for.

import fs from 'node:fs';
import path from 'node:path';
import {fileURLToPath} from 'node:url';
import {build} from 'esbuild';
import {assembled} from './assemble.mjs';
import {writeDeclarations} from './declarations.mjs';
import {noticesFor} from './notices.mjs';

process.chdir(path.join(path.dirname(fileURLToPath(import.meta.url)), '..'));
fs.rmSync('dist', {recursive: true, force: true});
fs.mkdirSync('dist');

/** Ink awaits its layout engine at the top level, which only an ES module can. */
const explorer = 'source/commands/explore.ts';

/** Loaded once and shared, so that `instanceof` holds from one bundle to the next. */
const errors = 'source/support/errors.ts';

/** They keep no state, so a command that imports them on demand can be spared reading them. */
const demanglers = 'source/names/parse-name.ts';

const assets = [
	'web-tree-sitter/web-tree-sitter.wasm',
	'tree-sitter-c/tree-sitter-c.wasm',
	'tree-sitter-cpp/tree-sitter-cpp.wasm',
];

/** The files that other bundles load at run time, by name in dist/. Each is added when an import of it is met. */
const separateFiles = new Map();

const loadSeparately = {
	name: 'load-separately',
	setup(bundler) {
		const separately = (name, source) => {
			separateFiles.set(name, source);
			return {path: `./${name}.js`, external: true};
		};
		bundler.onResolve(
			{filter: /\/parse-name\.js$|^\.\/[\w-]+\.js$|^web-tree-sitter$/},
			({path: target, kind, importer, resolveDir}) => {
				if (kind === 'entry-point') return undefined;
				if (target === 'web-tree-sitter') return {path: './web-tree-sitter.js', external: true};
				const source = path.posix.join(
					path.relative('.', resolveDir).replaceAll('\\', '/'),
					target.replace(/js$/, 'ts'),
				);
				if (source === explorer) return {path: './explore.js', external: true};
				const isCommand = kind === 'dynamic-import' && /commands[\\/](main|table)\.ts$/.test(importer);
				const isOnDemand = kind === 'dynamic-import' && source === demanglers;
				return isCommand || isOnDemand ? separately(path.basename(source, '.ts'), source) : undefined;
			},
		);
	},
};

/**
 * esbuild repeats a `require` for each file that imports an outside module, and copies its exports into getters each
 * time. These modules are imported by most files, so they are required once, behind a module of the bundle.
 */
const requireOnce = {
	name: 'require-once',
	setup(bundler) {
		const errorNames = [...fs.readFileSync(errors, 'utf8').matchAll(/^export (?:class|function) (\w+)/gm)].map(
			([, name]) => name,
		);
		separateFiles.set('errors', errors);
		bundler.onResolve({filter: /^node:(fs|path|os)$|\/errors\.js$/}, ({path: target, importer, namespace}) => {
			if (namespace === 'once') return {path: target, external: true};
			if (importer === '' || importer.includes('node_modules')) return undefined;
			return {path: target.startsWith('node:') ? target : './errors.js', namespace: 'once'};
		});
		bundler.onLoad({filter: /./, namespace: 'once'}, ({path: target}) => ({
			contents: `export ${target.startsWith('node:') ? 'default' : `const {${errorNames}} =`} require('${target}');`,
		}));
	},
};

/** These take up to a millisecond each to set up, and few runs call them. Each is loaded at its first call. */
const lateFunctions = {
	'node:module': {name: 'createRequire'},
	fzstd: {name: 'decompress', isPackage: true},
};

const loadLate = {
	name: 'load-late',
	setup(bundler) {
		const filter = new RegExp(`^(${Object.keys(lateFunctions).join('|')})$`);
		bundler.onResolve({filter}, ({path: target, importer}) =>
			/(^|[\\/])source[\\/].*\.ts$/.test(importer) ? {path: target, namespace: 'late'} : undefined,
		);
		bundler.onResolve({filter: /./, namespace: 'late'}, ({path: target}) => ({path: target, external: true}));
		bundler.onLoad({filter: /./, namespace: 'late'}, ({path: target}) => {
			const {name, isPackage} = lateFunctions[target];
			if (isPackage) separateFiles.set(target, target);
			const file = isPackage ? `./${target}.js` : target;
			return {contents: `export const ${name} = (...values) => require('${file}').${name}(...values);`};
		});
	},
};

/** A table that is imported on demand stays a file of its own, which a command that does not need it never reads. */
const tablesOnDemand = {
	name: 'tables-on-demand',
	setup(bundler) {
		bundler.onResolve({filter: /\.json$/}, ({path: target, kind, namespace, resolveDir}) => {
			if (namespace === 'table') return {path: target, external: true};
			if (kind !== 'dynamic-import') return undefined;
			const name = path.basename(target);
			fs.copyFileSync(path.join(resolveDir, target), `dist/${name}`);
			return {path: name, namespace: 'table'};
		});
		bundler.onLoad({filter: /./, namespace: 'table'}, table => ({
			contents: `module.exports = require('./${table.path}');`,
		}));
	},
};

const webAssemblyText = {
	name: 'webassembly-text',
	setup(bundler) {
		bundler.onLoad({filter: /\.wat$/}, ({path: file}) => ({contents: assembled(file)}));
	},
};

/** Ink imports its debugger only under DEV=true, and we do not ship it. */
const withoutDevtools = {
	name: 'without-devtools',
	setup(bundler) {
		bundler.onLoad({filter: /ink[\\/]build[\\/]devtools\.js$/}, () => ({contents: ''}));
	},
};

/**
 * Most of meow finds and validates a package.json, and is set up at import although we hand it ours. This cuts that
 * part loose, for the bundler to drop. Should a new meow not match, it only starts more slowly.
 */
const leanMeow = {
	name: 'lean-meow',
	setup(bundler) {
		bundler.onLoad({filter: /meow[\\/]build[\\/](dependencies|options)\.js$/}, ({path: file}) => ({
			contents: fs
				.readFileSync(file, 'utf8')
				.replace('options.pkg ?? readPackageUpSync', 'options.pkg; false && readPackageUpSync')
				.replace('normalizePackageData(pkg);', '')
				.replace(/(?<== )(?=(?:require[A-Z][\w$]*|getDefaultExportFromCjs)\()/g, '/* @__PURE__ */ ')
				.replace(/^promisify\(execFile\);$|^import .*'node:child_process';$/gm, ''),
		}));
	},
};

const shared = {
	outdir: 'dist',
	bundle: true,
	platform: 'node',
	target: 'node20',
	minify: !process.argv.includes('--readable'),
	define: {'process.env.NODE_ENV': '"production"'},
	plugins: [requireOnce, loadLate, loadSeparately, tablesOnDemand, webAssemblyText, withoutDevtools, leanMeow],
	metafile: true,
	logLevel: 'warning',
};

const commonJs = {
	...shared,
	format: 'cjs',
	define: {...shared.define, 'import.meta': 'importMeta'},
	// `import()` would start the ES module loader; this makes it a `require`.
	supported: {'dynamic-import': false},
	banner: {js: "'use strict';const importMeta={get url(){return require('node:url').pathToFileURL(__filename).href}};"},
};

const results = await Promise.all([
	build({...commonJs, entryPoints: {cli: 'cli.tsx', index: 'source/index.ts'}}),
	// It declares a `require` of its own, so its `import()` has to stay one.
	build({...commonJs, entryPoints: {'web-tree-sitter': 'web-tree-sitter'}, supported: {}}),
	build({
		...shared,
		entryPoints: {explore: explorer},
		format: 'esm',
		splitting: true,
		chunkNames: 'explore-[hash]',
		outExtension: {'.js': '.mjs'},
		banner: {
			js: "import {createRequire as requireFrom} from 'node:module';const require=requireFrom(import.meta.url);",
		},
	}),
]);
for (const built = new Set(); built.size < separateFiles.size; ) {
	const wanted = [...separateFiles].filter(([name]) => !built.has(name));
	for (const [name] of wanted) built.add(name);
	results.push(await build({...commonJs, entryPoints: Object.fromEntries(wanted)}));
}

for (const asset of assets) fs.copyFileSync(`node_modules/${asset}`, `dist/${path.basename(asset)}`);
// The one true `import()`, which the CommonJS bundles reach through `require`.
fs.writeFileSync(
	'dist/explore.js',
	"exports.run = async invocation => (await import('./explore.mjs')).run(invocation);\n",
);
fs.writeFileSync('dist/package.json', '{"type": "commonjs"}\n');
fs.chmodSync('dist/cli.js', 0o755);

const bundledFiles = results
	.flatMap(({metafile}) => Object.values(metafile.outputs))
	.flatMap(({inputs}) => Object.keys(inputs).filter(file => inputs[file].bytesInOutput > 0));
fs.writeFileSync(
	'dist/THIRD-PARTY-NOTICES.txt',
	noticesFor([...bundledFiles, ...assets.map(asset => `node_modules/${asset}`)]),
);

if (process.argv.includes('--package')) writeDeclarations('dist/types');
