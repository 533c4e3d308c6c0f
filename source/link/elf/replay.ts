import type {Files} from '../../formats/files.js';
import {nameOf} from '../../formats/name-pool.js';
import type {LinkPlan} from '../../project/link-plan.js';
import type {Progress} from '../../support/progress.js';
import {counted, listed} from '../../support/text.js';
import type {Resolution, Unresolved} from '../resolution.js';
import {ElfLink} from './elf-link.js';
import {Exports} from './exports.js';
import {Gatherer} from './gather.js';
import {Liveness} from './liveness.js';
import {applyOptions, defineLinkerSymbols} from './option-symbols.js';
import type {ElfRules} from './rules.js';
import {findUnresolved} from './unresolved.js';

/** The passes that every ELF linker shares. */
export async function replay(rules: ElfRules, plan: LinkPlan, files: Files, progress: Progress): Promise<Resolution> {
	const link = new ElfLink(plan, rules, files, progress);
	const gatherer = new Gatherer(link);
	const entries = await gatherer.gather();
	applyOptions(link);
	await rules.select(link, entries, gatherer);
	defineLinkerSymbols(link);
	const exports = new Exports(link);
	const liveness = new Liveness(link, exports);
	dropExcusedDuplicates(link, liveness);
	const unresolved = onlyErrors(link, await findUnresolved(link, liveness, exports));
	const {architecture, inputs, loaded, faults, notes} = link;
	return {
		plan,
		architecture,
		inputs,
		loaded,
		unresolved,
		faults,
		notes,
		definerOf: name => link.definerOf(name),
		isLive: (module, section) => liveness.isLive(module, section),
	};
}

function dropExcusedDuplicates(link: ElfLink, liveness: Liveness): void {
	if (!link.rules.excusesDeadDuplicates) return;
	link.faults = link.faults.filter(
		fault => fault.kind !== 'duplicate-symbol' || liveness.keepsDefinition(fault.name, fault.second),
	);
}

/** Names that the linker only warns about, or never gets to, go into a note. */
function onlyErrors(link: ElfLink, unresolved: Unresolved[]): Unresolved[] {
	const {rules, options, faults} = link;
	const stops = rules.stopsAtDuplicates && faults.some(fault => fault.kind === 'duplicate-symbol');
	const errors = stops ? [] : unresolved.filter(symbol => !options.onlyWarn || symbol.requiredBy);
	const others = errors.length === unresolved.length ? [] : unresolved.filter(symbol => !errors.includes(symbol));
	if (others.length > 0) {
		const names = `${counted(others.length, 'undefined symbol')}: ${listed(others.map(({name}) => nameOf(name)))}`;
		link.note(
			stops ? `${rules.title} stops at the duplicates, before ${names}.` : `${rules.title} only warns of ${names}.`,
		);
	}
	return errors;
}
