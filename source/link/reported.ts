import type {Files} from '../formats/files.js';
import type {LinkPlan} from '../project/link-plan.js';
import {otherFailure} from '../project/log/describe-failure.js';
import {UserError} from '../support/errors.js';
import type {Progress} from '../support/progress.js';
import {compareWithLog} from './reported/agreement.js';
import {resolutionOfLog} from './reported/log-resolution.js';
import {isClean, type Linker, type Resolution} from './resolution.js';

async function resolveReported(
	plan: LinkPlan,
	files: Files,
	progress: Progress,
	resolve: Linker['resolve'],
): Promise<Resolution> {
	const log = plan.reported!;
	if (!log.replay) return resolutionOfLog(plan, files, []);
	const replay = await resolve(log.replay, files, progress);
	const isUnread = log.names.length === 0 && log.faults.length === 0 && log.otherLines.length > 0;
	if (isUnread && isClean(replay)) throw new UserError(otherFailure(log.otherLines[0]!));
	const {agrees, notes} = compareWithLog(replay, log);
	return agrees
		? {...replay, notes: [...log.replay.notes, ...replay.notes, ...notes]}
		: resolutionOfLog(plan, files, notes);
}

/** For a log: the replay of its link if that fails in the same way, and otherwise what the log itself says. */
export const reportedThrough = (resolve: Linker['resolve']): Linker => ({
	title: 'from a log',
	orderMatters: false,
	resolve: (plan, files, progress) => resolveReported(plan, files, progress, resolve),
});
