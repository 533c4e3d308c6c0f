import path from 'node:path';
import {moduleLabel} from '../../formats/module.js';
import {expandOrigin, foldersInConfiguration} from '../../project/loader/search-folders.js';
import {lazy, unique} from '../../support/collections.js';
import {InputError, unlessDamaged} from '../../support/errors.js';
import {absolutePath} from '../../support/paths.js';
import type {LoadedModule, ResolvedInput} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import {takeFirst} from './search.js';
import {sonameOf} from './shared-libraries.js';

/** The names by which GNU ld matches an input with a DT_NEEDED entry. */
function answersTo(resolved: ResolvedInput, name: string): boolean {
	const {file, input} = resolved;
	if (file?.kind !== 'module' || file.module.kind !== 'shared' || resolved.status === 'failed') return false;
	const written = input.kind === 'library' ? path.basename(file.module.path) : input.name;
	return written === name || sonameOf(file.module, resolved) === name;
}

/** Loads what the shared libraries need, to see whether their symbols are met. GNU ld alone does this. */
export function loadDependencies(link: ElfLink, wantsThem: (library: LoadedModule) => boolean): void {
	const configured = lazy(() => foldersInConfiguration(link.plan.sysroot ?? ''));
	const seen = new Set<string>();
	const queue = link.sharedLibraries.filter(wantsThem);
	for (const library of queue) {
		for (const name of library.module.dynamic?.needed ?? []) {
			if (seen.has(name)) continue;
			seen.add(name);
			const onLine = link.inputs.filter(input => answersTo(input, name));
			if (onLine.some(input => input.status !== 'dropped')) continue;
			const resolved: ResolvedInput = {
				input: {kind: 'file', name, origin: 'directive', copyNeeded: library.input.input.copyNeeded},
				parent: library.input,
				passedOver: [],
				status: 'ignored',
			};
			link.inputs.push(resolved);
			const dropped = onLine.map(input => input.path!);
			if (!takeFirst(link, resolved, dropped, true))
				takeFirst(link, resolved, placesOf(link, library, name, configured()), true);
			const loaded = loadFound(link, resolved, library);
			if (loaded) queue.push(loaded);
			else {
				const user = moduleLabel(library.module, link.plan.cwd);
				link.note(
					`${name}, which ${user} needs, was not found. GNU ld looks in -rpath-link folders for it, not in -L folders.`,
				);
			}
		}
	}
}

function loadFound(link: ElfLink, resolved: ResolvedInput, by: LoadedModule): LoadedModule | undefined {
	const file = resolved.path === undefined ? undefined : link.files.open(resolved.path);
	if (!file || file instanceof InputError || file.kind !== 'module' || file.module.kind !== 'shared') {
		resolved.path = undefined;
		return undefined;
	}
	const loaded = unlessDamaged(() => link.load(file.module, resolved, {kind: 'dependency', by}));
	if (loaded) Object.assign(resolved, {file, status: resolved.input.copyNeeded ? 'used' : 'indirect'});
	return loaded;
}

/** GNU ld searches much as the dynamic loader will, and so not in the `-L` folders. */
function placesOf(link: ElfLink, {module}: LoadedModule, name: string, configured: string[]): string[] {
	const {cwd, sysroot = ''} = link.plan;
	const {rpath, rpathLink, environmentFolders, builtInFolders} = link.options;
	if (path.isAbsolute(name)) return [name];
	const rooted = (folder: string): string => (path.isAbsolute(folder) ? sysroot + folder : folder);

	const own = module.dynamic?.runpath.length ? module.dynamic.runpath : (module.dynamic?.rpath ?? []);
	const folders = [
		...rpathLink,
		...rpath.map(rooted),
		...environmentFolders,
		...own.map(rooted),
		...configured,
		...builtInFolders,
		...link.scripts.flatMap(script => script.searchFolders),
	];
	const machine = link.architecture?.machine ?? '';
	const places = folders.map(folder =>
		absolutePath(cwd, `${expandOrigin(folder, module.path, machine) || '.'}/${name}`),
	);
	return unique(name.includes('/') ? [...places, absolutePath(cwd, name)] : places);
}
