import path from 'node:path';
import {Files} from '../formats/files.js';
import {UserError} from '../support/errors.js';
import {absolutePath, findProgram, isFile, isFolder, shownPath} from '../support/paths.js';
import type {Progress} from '../support/progress.js';
import {listed} from '../support/text.js';
import {findBuilds} from './build/build-folder.js';
import {buildTargets} from './build/build-targets.js';
import {libtoolLink} from './build/libtool.js';
import {planLoad} from './loader/plan.js';
import {targetsOfLog} from './log/log-targets.js';
import {isLoadable} from './loose/gather.js';
import {looseTargets} from './loose/loose-targets.js';
import {planCommand} from './plan-command.js';
import type {PlanContext, Project, ProjectRequest, Target} from './project.js';
import type {Start} from './start.js';
import {TemporaryFolder} from './temporary-folder.js';

async function commandTargets(command: string[], context: PlanContext): Promise<Start> {
	const plan = await planCommand(libtoolLink(command, context.cwd) ?? command, context);
	return {targets: [{name: plan.output ?? 'a.out', plan: async () => plan}], notes: []};
}

function findHost(host: string, cwd: string): string {
	const program = [path.resolve(cwd, host)].find(isFile) ?? findProgram(host, cwd);
	if (!program) throw new UserError(`--host ${host}: no such program`);
	return program;
}

function loadTargets(paths: string[], host: string | undefined, context: PlanContext): Start {
	const targetFor = (file: string): Target => ({
		name: shownPath(file, context.cwd),
		plan: async () => planLoad(file, host, context),
	});
	return {targets: paths.map(targetFor), notes: []};
}

/** Folders with a build in them give its exact commands. Failing that, the files are taken as they lie. */
async function pathTargets(paths: string[], context: PlanContext): Promise<Start> {
	const builds: Start[] = [];
	if (paths.every(isFolder)) for (const folder of paths) builds.push(await buildTargets(folder, context));
	const notes = builds.flatMap(build => build.notes);
	if (builds.length > 0 && builds.every(build => build.targets.length > 0)) {
		return {targets: builds.flatMap(build => build.targets), notes};
	}
	return looseTargets(paths, notes, context);
}

async function logTargets(
	log: string,
	folders: string[],
	host: string | undefined,
	context: PlanContext,
): Promise<Start> {
	const start = await targetsOfLog(log, folders, host, context);
	if (!start.isEmpty || log !== '-' || findBuilds(context.cwd).length === 0) return start;
	// Some CI services start every step with an empty pipe, and a broken build must not pass for that.
	const {targets, notes} = await pathTargets([context.cwd], context);
	return {targets, notes: ['Standard input was empty, so the build in this folder was read instead.', ...notes]};
}

async function findTargets(request: ProjectRequest, context: PlanContext): Promise<Start> {
	const {cwd, command, log} = request;
	const named = (request.paths ?? []).map(file => absolutePath(cwd, file));
	if (command) {
		if (named.length > 0 || log !== undefined) throw new UserError('a link command goes alone, without paths or --log');
		return commandTargets(command, context);
	}
	const host = request.host === undefined ? undefined : findHost(request.host, cwd);
	const paths = named.length > 0 ? named : [cwd];
	if (log !== undefined) return logTargets(log, named, host, context);
	if (paths.length === 1 && /\.(log|txt)$/i.test(paths[0]!)) return logTargets(paths[0]!, [], host, context);
	if (paths.every(file => isLoadable(file, context.files))) return loadTargets(paths, host, context);
	if (host !== undefined) throw new UserError('--host goes with a linked ELF plug-in: whylink plugin.so --host ./app');
	return pathTargets(paths, context);
}

function targetsNamed(name: string, targets: Target[]): Target[] {
	const exact = targets.filter(target => target.name === name);
	const chosen = exact.length > 0 ? exact : targets.filter(target => path.basename(target.name) === name);
	if (chosen.length > 0 || targets.length === 0) return chosen;
	const known = targets.map(target => target.name);
	throw new UserError(`no target is named ${name}; there ${known.length > 1 ? 'are' : 'is'} ${listed(known, 20)}`);
}

/** Finds the links that a request stands for. Throws `UserError` when there is nothing to start from. */
export async function loadProject(request: ProjectRequest, progress: Progress): Promise<Project> {
	const {cwd, linker, target} = request;
	const files = new Files();
	const temporary = new TemporaryFolder();
	try {
		const {targets, notes} = await findTargets(request, {
			cwd,
			files,
			progress,
			linker,
			temporaryFolder: temporary.path,
		});
		const chosen = target === undefined ? targets : targetsNamed(target, targets);
		return {targets: chosen, notes, files, dispose: temporary.remove};
	} catch (error) {
		temporary.remove();
		throw error;
	}
}
