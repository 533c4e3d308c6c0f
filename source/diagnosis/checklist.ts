import type {Cause, Outcome} from './cause.js';
import {
	type CauseGroup,
	type CauseId,
	type ChecklistItem,
	type Confidence,
	causeGroups,
	type Finding,
} from './diagnosis.js';

export interface Checked {
	cause: Cause;
	outcome: Outcome;
}

export const settles = ({cause, outcome}: Checked): boolean =>
	cause.stage === 'direct' && outcome?.status === 'found' && outcome.finding.confidence === 'certain';

const findingOf = ({cause, outcome}: Checked): Finding[] =>
	outcome?.status === 'found' ? [{id: cause.id, ...outcome.finding}] : [];

const withConfidence = (finding: Finding, confidence: Confidence): Finding => ({...finding, confidence});

/** The other checks assume that the name is defined nowhere. Only another definition or a twin is still a fact. */
function afterSettling(settling: Checked, checked: readonly Checked[]): Finding[] {
	const others = checked.filter(each => each.outcome?.status === 'found' && each !== settling).flatMap(findingOf);
	const facts = others.filter(({twin, repairs}) => twin || repairs);
	return [...findingOf(settling), ...facts.map(finding => withConfidence(finding, 'possible'))];
}

/**
 * Best first, from findings in the table's order. Only the first can be certain, and a deep finding is not when
 * another cause is as likely. `fallback` stands before mere possibilities if it is likely itself, or else last.
 */
export function rank(checked: readonly Checked[], fallback: Finding | undefined): Finding[] {
	const settling = checked.find(settles);
	if (settling) return afterSettling(settling, checked);
	const findings = checked.flatMap(findingOf);
	const [first, ...rivals] = findings.filter(({confidence}) => confidence !== 'possible');
	const weak = findings.filter(({confidence}) => confidence === 'possible');
	if (first) {
		const best = rivals.some(({id}) => id !== first.id) ? withConfidence(first, 'likely') : first;
		return [best, ...rivals.map(rival => withConfidence(rival, 'likely')), ...weak];
	}
	if (!fallback) return weak;
	const existsElsewhere = weak.some(({id}) => id === 'missing-object');
	return fallback.confidence === 'likely' && !existsElsewhere ? [fallback, ...weak] : [...weak, fallback];
}

const outweighed = {status: 'ruled-out', detail: 'another cause is certain'} as const;

/** One row a group. `skipped` says why checks that are not in `checked` did not run, if any did not. */
export function checklistOf(checked: readonly Checked[], causes: Finding[], skipped?: string): ChecklistItem[] {
	return (Object.keys(causeGroups) as CauseGroup[]).map(group => {
		const ids: readonly CauseId[] = causeGroups[group];
		const findings = causes.filter(({id}) => ids.includes(id));
		const checks: ChecklistItem['checks'] = findings.map(({id, summary}) => ({id, status: 'found', detail: summary}));
		for (const id of ids) {
			for (const {cause, outcome} of checked) {
				if (cause.id !== id || !outcome) continue;
				if (outcome.status !== 'found') checks.push({id, ...outcome});
				else if (!findings.some(finding => finding.id === id)) checks.push({id, ...outweighed});
			}
		}
		const telling = checks.find(({status}) => status !== 'ruled-out') ?? (skipped ? undefined : checks[0]);
		if (telling) return {group, status: telling.status, detail: telling.detail, checks, findings};
		const status = skipped ? 'not-checked' : 'ruled-out';
		return {group, status, detail: skipped ?? 'does not apply to this kind of name', checks, findings};
	});
}
