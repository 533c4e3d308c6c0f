import {diagnose} from '../diagnosis/diagnose.js';
import type {Project} from '../project/project.js';
import {type CheckedTarget, checkJson, hasFindings} from '../report/check-json.js';
import {checkMarkdown} from '../report/check-markdown.js';
import {checkText} from '../report/check-text.js';
import {listed} from '../support/text.js';
import {exitWithoutTeardown, tuneForShortRun} from './engine.js';
import {requestOf, withProject} from './input.js';
import {exitStatus, type Flags, type Run} from './invocation.js';
import {printJson, printLines} from './output.js';

async function checkTargets({targets, files}: Project, flags: Flags): Promise<CheckedTarget[]> {
	const checked: CheckedTarget[] = [];
	for (const target of targets) {
		const {name, notBuilt} = target;
		const diagnosis = notBuilt ? undefined : await diagnose(await target.plan(), files, {sourceFolders: flags.source});
		checked.push({name, diagnosis, notBuilt});
	}
	return checked;
}

const fails = ({diagnosis}: CheckedTarget): boolean => diagnosis !== undefined && hasFindings(diagnosis);

/** Failing targets come last, where the eye falls. */
function* reportLines(targets: CheckedTarget[], notes: string[], flags: Flags): Generator<string> {
	const report = flags.markdown ? checkMarkdown : checkText;
	yield* notes.map(note => (targets.length > 0 ? `Note: ${note}` : note));
	for (const [at, target] of targets.toSorted((a, b) => Number(fails(a)) - Number(fails(b))).entries()) {
		const {name, diagnosis, notBuilt = []} = target;
		if ((at > 0 || notes.length > 0) && (fails(target) || flags.markdown)) yield '';
		yield* diagnosis ? report(diagnosis, flags, name) : [`${name}: not built yet; it waits for ${listed(notBuilt)}`];
	}
}

export const run: Run = async invocation => {
	const status = await withProject(await requestOf(invocation, invocation.operands), async project => {
		const {flags} = invocation;
		await tuneForShortRun();
		const targets = await checkTargets(project, flags);
		if (flags.json) await printJson(await checkJson(targets, project.notes, flags.all ?? false));
		else await printLines(reportLines(targets, project.notes, flags));
		return targets.some(fails) ? exitStatus.findings : exitStatus.clean;
	});
	exitWithoutTeardown();
	return status;
};
