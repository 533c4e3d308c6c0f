import path from 'node:path';
import type {InputFile} from '../../formats/input-file.js';
import {type LinkerScript, parseLinkerScript} from '../../formats/script/linker-script.js';
import {underSysroot} from '../../project/gnu/linker-line.js';
import type {LinkInput} from '../../project/link-plan.js';
import {attempt, InputError} from '../../support/errors.js';
import {absolutePath, isFile, isInside, realPath} from '../../support/paths.js';
import {readText} from '../../support/text.js';
import type {ResolvedInput} from '../resolution.js';
import type {ElfLink} from './elf-link.js';
import type {Entry} from './rules.js';
import {architectureOf, searchLibrary, takeFirst} from './search.js';

const deepestScript = 16;
const mostScriptInputs = 100_000;

/** Finds and opens every input, and follows scripts to the files that they name. */
export class Gatherer {
	private readonly entries: Entry[] = [];
	private folders: string[];
	private groups: number;

	constructor(private readonly link: ElfLink) {
		this.folders = link.plan.searchPaths.map(folder => folder.path);
		this.groups = link.plan.inputs.reduce((most, input) => Math.max(most, input.group ?? 0), 0);
	}

	async gather(): Promise<Entry[]> {
		const {link} = this;
		link.architecture ??= this.firstArchitecture();
		for (const input of link.plan.inputs) {
			await link.progress(`Opening ${input.name}`);
			this.add(input, undefined, []);
		}
		link.architecture ??= this.entries
			.map(entry => architectureOf(entry.file))
			.find(found => found?.platform === 'elf');
		return this.entries;
	}

	/** A library that an object names is looked for like `-l`, then as a file on the search path, then as a path. */
	addDependent(name: string, user: ResolvedInput): void {
		const inFolders = (file: string): string | undefined =>
			this.folders.map(folder => absolutePath(folder, file)).find(isFile);
		const isLibrary = [`lib${name}.so`, `lib${name}.a`].some(inFolders);
		const file = isLibrary ? undefined : (inFolders(name) ?? [absolutePath(this.link.plan.cwd, name)].find(isFile));
		const {staticOnly, asNeeded} = this.link.plan.inputs.at(-1) ?? {};
		const kind = file === undefined ? 'library' : 'file';
		this.add({kind, name: file ?? name, origin: 'directive', staticOnly, asNeeded}, user, []);
	}

	private firstArchitecture(): ElfLink['architecture'] {
		const {plan, files} = this.link;
		for (const input of plan.inputs) {
			const file = input.kind === 'file' ? files.open(absolutePath(plan.cwd, input.name)) : undefined;
			if (!file || file instanceof InputError || file.kind !== 'module' || file.module.platform !== 'elf') continue;
			return {platform: 'elf', machine: file.module.machine};
		}
		return undefined;
	}

	private add(input: LinkInput, parent: ResolvedInput | undefined, openScripts: string[]): void {
		const {link} = this;
		const resolved: ResolvedInput = {input, parent, passedOver: [], status: 'failed'};
		link.inputs.push(resolved);
		if (input.kind === 'library') searchLibrary(link, resolved, this.folders);
		else takeFirst(link, resolved, this.placesOf(input, parent), parent !== undefined && link.rules.skipsIncompatible);
		if (resolved.path === undefined) {
			link.faults.push({kind: 'library-not-found', input: resolved});
			return;
		}
		const file = link.files.open(resolved.path);
		const outcome = file instanceof InputError ? file : attempt(() => this.accept(resolved, file, openScripts));
		if (!(outcome instanceof InputError)) return;
		const isEmpty = outcome.fault === 'empty' || resolved.path === '/dev/null';
		resolved.status = isEmpty && (link.rules.acceptsEmptyFiles || input.kind === 'script') ? 'ignored' : 'failed';
		if (resolved.status === 'failed') link.unreadable(resolved, outcome);
	}

	/** A script's file is looked for beside the script, in the working folder, and then like a library. */
	private placesOf({kind, name}: LinkInput, script: ResolvedInput | undefined): string[] {
		const {cwd, sysroot} = this.link.plan;
		const file = underSysroot(name, sysroot);
		if (path.isAbsolute(file)) {
			const isRooted = file === name && sysroot && script?.path && isInside(realPath(sysroot), realPath(script.path));
			return [absolutePath(cwd, isRooted ? path.join(sysroot, file) : file)];
		}
		const beside = script?.path ? [path.dirname(script.path)] : [];
		const folders = script || kind === 'script' ? [...beside, cwd, ...this.folders] : [cwd];
		return folders.map(folder => absolutePath(folder, file));
	}

	private accept(resolved: ResolvedInput, file: InputFile, openScripts: string[]): void {
		if (file.kind === 'script') {
			this.followScript(resolved, file, openScripts);
			return;
		}
		if (file.kind === 'module' && file.module.platform === 'elf') {
			if (file.module.kind === 'executable') {
				const advice = 'Link the objects that it was made from; compile them with `-c`.';
				throw new InputError(file.module.path, 'foreign', 'a linked program, not an object or library', advice);
			}
			// Reading a shared library's tables now turns any damage into a fault of this input.
			this.link.symbolsOf(file.module);
		}
		resolved.file = file;
		if (file.kind === 'universal') {
			this.link.faults.push({kind: 'wrong-architecture', input: resolved, found: architectureOf(file)!});
		} else {
			resolved.status = 'used';
			this.entries.push({resolved, file});
		}
	}

	private followScript(resolved: ResolvedInput, file: InputFile & {kind: 'script'}, openScripts: string[]): void {
		const {link} = this;
		if (openScripts.includes(file.path)) throw new InputError(file.path, 'malformed', 'the script names itself');
		if (openScripts.length === deepestScript || link.inputs.length > link.plan.inputs.length + mostScriptInputs) {
			throw new InputError(file.path, 'too-large', 'scripts nest more than 16 deep, or name more than 100,000 inputs');
		}
		const script = parseLinkerScript(file.path, file.text, name => this.readIncluded(name, resolved));
		resolved.file = file;
		resolved.status = 'used';
		link.scripts.push(script);
		if (resolved.input.kind === 'script' && !script.inserts) this.replaceDefaultScript(script);
		const {cwd, sysroot} = link.plan;
		this.folders.push(...script.searchFolders.map(folder => absolutePath(cwd, underSysroot(folder, sysroot))));

		const firstGroup = this.groups;
		this.groups += script.inputs.length;
		for (const {name, isLibrary, asNeeded, group} of script.inputs) {
			const input: LinkInput = {
				...resolved.input,
				kind: isLibrary ? 'library' : 'file',
				name,
				origin: 'script',
				asNeeded: asNeeded || resolved.input.asNeeded,
				group: resolved.input.group ?? (group && firstGroup + group),
			};
			this.add(input, resolved, [...openScripts, file.path]);
		}
	}

	/** GNU ld's built-in folders and symbols come from its own script, and go with it. */
	private replaceDefaultScript(script: LinkerScript): void {
		const {link} = this;
		const isGnuLd = link.plan.linker === 'bfd';
		link.hasOwnScript ||= isGnuLd || script.hasSections;
		if (isGnuLd) this.folders = this.folders.filter(folder => !link.options.builtInFolders.includes(folder));
	}

	private readIncluded(name: string, script: ResolvedInput): {path: string; text: string} {
		const file = this.placesOf({kind: 'script', name, origin: 'script'}, script).find(isFile);
		if (!file) throw new InputError(script.path!, 'missing', `it includes ${name}, which is not found`);
		return {path: file, text: readText(file)};
	}
}
