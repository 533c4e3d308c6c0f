import {nameOf} from '../formats/name-pool.js';
import {parseName} from '../names/parse-name.js';
import {lazy} from '../support/collections.js';
import {InputError} from '../support/errors.js';
import {type Cause, notChecked, type Outcome, type Subject} from './cause.js';
import {missingDefinition} from './causes/missing-definition.js';
import {causes} from './causes/table.js';
import {type Checked, checklistOf, rank, settles} from './checklist.js';
import type {Finding, SymbolDiagnosis} from './diagnosis.js';
import type {Investigation} from './investigation.js';
import {reportedSubjects} from './search/reported-names.js';

const hasAnswer = (checked: Checked[]): boolean =>
	checked.some(({outcome}) => outcome?.status === 'found' && outcome.finding.confidence !== 'possible');

/** The explorer asks for one symbol's details at a time, and must not wait for thousands of others. */
const mostInBatch = 100;

const lastPasses = (): Map<Cause, {cause: Cause; outcome: Exclude<Outcome, {status: 'found'}>}> => new Map();

/** Thousands of symbols pass a check with the same words, and can share one record of that. */
function record(cause: Cause, outcome: Outcome, link: Investigation): Checked {
	if (outcome?.status === 'found') return {cause, outcome};
	const passes = link.once(lastPasses);
	const last = passes.get(cause);
	if (last && last.outcome?.status === outcome?.status && last.outcome?.detail === outcome?.detail) return last;
	const pass = {cause, outcome};
	passes.set(cause, pass);
	return pass;
}

function failed(cause: Cause, error: unknown): Checked {
	if (error instanceof InputError) return {cause, outcome: notChecked(error.message)};
	throw error;
}

/** Most checks answer at once, and with thousands of symbols a promise for each would cost more than the checks. */
function run(cause: Cause, symbol: Subject, link: Investigation): Checked | Promise<Checked> {
	try {
		const outcome = cause.check(symbol, link);
		if (!(outcome instanceof Promise)) return record(cause, outcome, link);
		return outcome.then(
			settled => record(cause, settled, link),
			error => failed(cause, error),
		);
	} catch (error) {
		return failed(cause, error);
	}
}

async function ranked(checked: Checked[], symbol: Subject, link: Investigation): Promise<Finding[]> {
	return rank(checked, hasAnswer(checked) ? undefined : await missingDefinition(symbol, link));
}

function subjectsOf(link: Investigation): Subject[] {
	const {unresolved, architecture} = link.resolution;
	if (link.plan.linker === 'reported') return reportedSubjects(link);
	return unresolved.map(each => {
		// Thousands of symbols may be settled by their raw names alone.
		const parsed = lazy(() => parseName(nameOf(each.name), architecture));
		return {
			id: each.name,
			unresolved: each,
			get name() {
				return parsed();
			},
		};
	});
}

/** One pass over the sources for all that the deep checks will ask about. */
async function readSourcesFor(symbols: readonly Subject[], link: Investigation): Promise<void> {
	await link.progress('Reading sources');
	await link.sources.lookUp(
		symbols.flatMap(({name}) => [
			name.identifier,
			...(name.scheme === 'c' ? [name.raw] : []),
			...name.scope.slice(-1).map(part => part.name),
		]),
	);
}

/**
 * Takes all symbols through one check after another, so that each search serves them all. A symbol drops out
 * once it is settled; the rest of its checklist runs when someone asks for it.
 */
export async function explainSymbols(link: Investigation): Promise<SymbolDiagnosis[]> {
	link.subjects = link.unexplained = subjectsOf(link);
	const checked = new Map(link.subjects.map(symbol => [symbol, [] as Checked[]]));

	const applicable = causes.filter(cause => cause.appliesTo?.(link) ?? true);
	const inStage = (stage: Cause['stage']): Cause[] => applicable.filter(cause => cause.stage === stage);

	async function runStage(stage: Cause['stage']): Promise<void> {
		for (const cause of inStage(stage)) {
			const unsettled: Subject[] = [];
			for (const symbol of link.unexplained) {
				const result = run(cause, symbol, link);
				const latest = result instanceof Promise ? await result : result;
				checked.get(symbol)!.push(latest);
				if (!settles(latest)) unsettled.push(symbol);
				const pause = link.progress('Checking causes');
				if (pause) await pause;
			}
			link.unexplained = unsettled;
		}
	}

	await runStage('direct');
	if (link.unexplained.length > 0) await readSourcesFor(link.unexplained, link);
	await runStage('deep');
	link.unexplained = link.unexplained.filter(symbol => !hasAnswer(checked.get(symbol)!));
	await runStage('last');

	const checks = [...inStage('direct'), ...inStage('deep')];
	const diagnoses: SymbolDiagnosis[] = [];
	for (const [symbol, soFar] of checked) {
		const findings = await ranked(soFar, symbol, link);
		const details = lazy(async () => {
			link.unexplained = link.subjects.length > mostInBatch ? [symbol] : link.subjects;
			const all = [...soFar];
			for (const cause of checks.slice(soFar.length)) all.push(await run(cause, symbol, link));
			const every = await ranked(all, symbol, link);
			return {causes: every, checklist: checklistOf(all, every)};
		});
		const skipped = soFar.length < checks.length ? 'not needed, as the cause is certain; --all runs it' : undefined;
		diagnoses.push({
			unresolved: symbol.unresolved,
			get name() {
				return symbol.name;
			},
			best: findings[0]!,
			details,
			detailsSoFar: () => ({causes: findings, checklist: checklistOf(soFar, findings, skipped)}),
			references: limit => link.references(symbol, limit),
		});
	}
	return diagnoses;
}
