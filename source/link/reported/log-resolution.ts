import {type Files, modulesIn} from '../../formats/files.js';
import {memberLabel, suits} from '../../formats/module.js';
import {internName, type NameId, nameOf} from '../../formats/name-pool.js';
import {isDefined} from '../../formats/symbol-table.js';
import {demangle} from '../../names/parse-name.js';
import type {LinkPlan} from '../../project/link-plan.js';
import type {ReportedName, ReportedUse} from '../../project/log/reported-link.js';
import {InputError} from '../../support/errors.js';
import {absolutePath, isFile} from '../../support/paths.js';
import type {LinkFault, LoadedModule, Reference, Resolution, ResolvedInput, Unresolved} from '../resolution.js';
import {describeFault} from './problems.js';
import {looseSpelling, spellingsOf} from './spellings.js';

/** The modules that the log names as users, where they are here to read. */
function loadUsers(plan: LinkPlan, files: Files): {inputs: ResolvedInput[]; loaded: LoadedModule[]} {
	const labels = new Set(plan.reported!.names.flatMap(({uses}) => uses.map(use => use.module)));
	const inputs: ResolvedInput[] = [];
	const loaded: LoadedModule[] = [];
	for (const request of plan.inputs) {
		const path = absolutePath(plan.cwd, request.name);
		const file = files.open(path);
		if (file instanceof InputError) continue;
		const input: ResolvedInput = {input: request, path, file, passedOver: [], status: 'used'};
		inputs.push(input);
		for (const module of modulesIn(file)) {
			const label = memberLabel(request.name, module.member);
			if (!labels.has(label) || !suits(module, {...plan.architecture!, machine: 'any'})) continue;
			const archive = file.kind === 'archive' ? file.archive : undefined;
			loaded.push({index: loaded.length, module, input, archive, reason: {kind: 'command-line'}});
		}
	}
	return {inputs, loaded};
}

/** The raw names that the modules want, by each spelling that a log may have. */
function wantedNames(loaded: LoadedModule[]): Map<string, {name: NameId; users: LoadedModule[]}> {
	const wanted = new Map<string, {name: NameId; users: LoadedModule[]}>();
	for (const user of loaded) {
		const {count, names, flags} = user.module.symbols;
		for (let row = 0; row < count; row++) {
			if (isDefined(flags[row]!)) continue;
			for (const spelling of new Set(spellingsOf(nameOf(names[row]!)))) {
				const entry = wanted.get(spelling) ?? {name: names[row]!, users: []};
				if (entry.name === names[row]) entry.users.push(user);
				wanted.set(spelling, entry);
			}
		}
	}
	return wanted;
}

function referenceOf({module, from, file, line}: ReportedUse, cwd: string): Reference {
	// The object that a compiler makes for a moment means nothing to the user.
	const isTemporary = /[\\/]cc\w{6}\.o$|-[\da-f]{6}\.o$/.test(module);
	const label = (isTemporary || !module ? file : undefined) ?? module;
	const source = file === undefined ? undefined : ([absolutePath(cwd, file)].find(isFile) ?? file);
	return {module: label, from: from && demangle(from), file: label === file && !line ? undefined : source, line};
}

/** What a log reports, in the shape of a replay. Of the link's files, it has only those that the messages name. */
export function resolutionOfLog(plan: LinkPlan, files: Files, notes: string[]): Resolution {
	const log = plan.reported!;
	const {inputs, loaded} = loadUsers(plan, files);
	const wanted = wantedNames(loaded);
	const unresolvedOf = ({text, version, uses}: ReportedName): Unresolved => {
		const known = wanted.get(looseSpelling(text));
		if (known) return {...known, version};
		return {name: internName(text), version, users: [], reportedUses: uses.map(use => referenceOf(use, plan.cwd))};
	};
	const faults = log.faults.map((fault): LinkFault => ({kind: 'described', problem: describeFault(fault, log)}));
	const architecture = loaded[0]
		? {platform: loaded[0].module.platform, machine: loaded[0].module.machine}
		: log.architecture;
	return {
		plan,
		architecture,
		inputs,
		loaded,
		unresolved: log.names.map(unresolvedOf),
		faults,
		notes,
		definerOf: () => undefined,
	};
}
