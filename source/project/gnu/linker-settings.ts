import path from 'node:path';
import {absolutePath, isFile} from '../../support/paths.js';
import type {GnuOptions} from './options.js';

/** Options that set the same thing wherever they stand. `-z` keywords go by `z keyword`. */
const switches: Record<string, Partial<GnuOptions>> = {
	'gc-sections': {gcSections: true},
	'no-gc-sections': {gcSections: false},
	'no-undefined': {allowUndefined: false},
	'z defs': {allowUndefined: false},
	'z undefs': {allowUndefined: true},
	'allow-shlib-undefined': {allowShlibUndefined: true},
	'no-allow-shlib-undefined': {allowShlibUndefined: false},
	'unresolved-symbols ignore-all': {allowUndefined: true, allowShlibUndefined: true},
	'unresolved-symbols report-all': {allowUndefined: false, allowShlibUndefined: false},
	'unresolved-symbols ignore-in-object-files': {allowUndefined: true, allowShlibUndefined: false},
	'unresolved-symbols ignore-in-shared-libs': {allowUndefined: false, allowShlibUndefined: true},
	'warn-unresolved-symbols': {onlyWarn: true},
	'noinhibit-exec': {onlyWarn: true, allowDuplicates: true},
	'error-unresolved-symbols': {onlyWarn: false},
	'allow-multiple-definition': {allowDuplicates: true},
	'no-allow-multiple-definition': {allowDuplicates: false},
	'z muldefs': {allowDuplicates: true},
	E: {exportDynamic: true},
	'export-dynamic': {exportDynamic: true},
	'gc-keep-exported': {keepExported: true},
	'no-export-dynamic': {exportDynamic: false},
	'z start-stop-gc': {startStopGc: true},
	'z nostart-stop-gc': {startStopGc: false},
	'dependent-libraries': {ignoresDependentLibraries: false},
	'no-dependent-libraries': {ignoresDependentLibraries: true},
	'fortran-common': {fortranCommon: true},
	'no-fortran-common': {fortranCommon: false},
	'undefined-version': {allowUndefinedVersion: true},
	'no-undefined-version': {allowUndefinedVersion: false},
	s: {stripDebug: true},
	S: {stripDebug: true},
	'strip-all': {stripDebug: true},
	'strip-debug': {stripDebug: true},
	pie: {pie: true},
	'pic-executable': {pie: true},
	'no-pie': {pie: false},
	'enable-auto-import': {autoImport: true},
	'disable-auto-import': {autoImport: false},
	'enable-stdcall-fixup': {stdcallFixup: true},
	'disable-stdcall-fixup': {stdcallFixup: false},
};

type Setter = (options: GnuOptions, value: string, cwd: string) => unknown;

const setters: Record<string, Setter> = {
	wrap: (options, name) => options.wrap.push(name),
	undefined: (options, name) => options.undefined.push(name),
	'undefined-glob': (options, pattern) => options.undefinedPatterns.push(pattern),
	'require-defined': (options, name) => options.requireDefined.push(name),
	defsym: (options, assignment) => options.defsyms.push(assignment),
	'ignore-unresolved-symbol': (options, name) => options.ignoredSymbols.push(name),
	'export-dynamic-symbol': (options, pattern) => options.exportedPatterns.push(pattern),
	'exclude-libs': (options, names) => options.excludeLibs.push(...names.split(/[,:]/)),
	'version-script': (options, file, cwd) => options.versionScripts.push(absolutePath(cwd, file)),
	'dynamic-list': (options, file, cwd) => options.dynamicLists.push(absolutePath(cwd, file)),
	'export-dynamic-symbol-list': (options, file, cwd) => options.dynamicLists.push(absolutePath(cwd, file)),
	'just-symbols': (options, file, cwd) => options.justSymbols.push(absolutePath(cwd, file)),
	rpath: (options, folders) => options.rpath.push(...folders.split(':')),
	'rpath-link': (options, folders) => options.rpathLink.push(...folders.split(':')),
	R: (options, name, cwd) => setters[isFile(absolutePath(cwd, name)) ? 'just-symbols' : 'rpath']!(options, name, cwd),
	init: (options, init) => Object.assign(options, {init}),
	fini: (options, fini) => Object.assign(options, {fini}),
	plugin: (options, file) => Object.assign(options, {plugin: /llvm/i.test(path.basename(file)) ? 'llvm' : 'gcc'}),
	subsystem: (options, name) => Object.assign(options, {subsystem: name.split(':')[0]}),
	'dll-search-prefix': (options, dllSearchPrefix) => Object.assign(options, {dllSearchPrefix}),
};

/** Records an option that does not depend on its place. One that cannot change symbol resolution is ignored. */
export function applySetting(options: GnuOptions, name: string, value: string, cwd: string): void {
	if (Object.hasOwn(setters, name)) setters[name]!(options, value, cwd);
	else Object.assign(options, switches[`${name} ${value}`] ?? switches[name]);
}

const unmodelled = new Set([
	'mri-script',
	'remap-inputs',
	'remap-inputs-file',
	'retain-symbols-file',
	'no-warn-mismatch',
	'accept-unknown-input-arch',
	'weak-unresolved-symbols',
	'fat-lto-objects',
	'in-implib',
	'chroot',
	'directory',
	'fatal-warnings',
]);

/** Options that can change whether a link succeeds, and that the linker models do not follow. */
export const isUnmodelled = (name: string): boolean => unmodelled.has(name);
