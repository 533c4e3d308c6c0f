import path from 'node:path';
import type {SourceEntity} from '../../cxref/source-facts.js';
import {listed} from '../../support/text.js';
import {type Cause, found, type Outcome} from '../cause.js';
import type {Finding} from '../diagnosis.js';
import type {Investigation} from '../investigation.js';
import {atItsInclusion} from '../search/inclusions.js';
import {isSourceName} from '../search/library-names.js';
import {borrowedGuard, externalDefinitions, isSwitchedOff} from '../search/source-definitions.js';

const mostQuoted = 3;

const conditionOf = ({conditions}: SourceEntity): string => conditions.map(({expression}) => expression).join(' && ');

const isCompilersOwn = (macro: string): boolean => /^_[A-Z_]/.test(macro) && macro !== '_DEBUG';

/** The macros to define and to leave undefined, if that is all it takes. */
function switchesOf({conditions}: SourceEntity): {on: string[]; off: string[]} | undefined {
	const switches = {on: [] as string[], off: [] as string[]};
	for (const {expression} of conditions) {
		const [, not, macro] = /^(!?)(?:defined\s*\(?\s*)?([A-Za-z_]\w*)\s*\)?$/.exec(expression) ?? [];
		if (!macro || isCompilersOwn(macro)) return undefined;
		switches[not ? 'off' : 'on'].push(macro);
	}
	return switches;
}

function remedy(entity: SourceEntity, link: Investigation): Pick<Finding, 'title' | 'fix'> {
	const file = link.shown(entity.file);
	const condition = conditionOf(entity);
	const otherwise = 'or put the uses behind the same condition.';
	if (condition === '0') {
		const at = link.at({file: entity.file, line: entity.conditions[0]!.line});
		return {title: `Enable it in ${file}`, fix: `Remove the #if 0 at ${at}, or the code that uses the symbol.`};
	}
	if (/^!?(defined\W+)?__cplusplus\W*$/.test(condition)) {
		const only = condition.startsWith('!') ? 'C' : 'C++';
		return {
			title: 'Move it out of the __cplusplus guard',
			fix: `Move the definition out of the guard, or compile ${file} as ${only}.`,
		};
	}
	if (isSwitchedOff(entity, link)) {
		return {title: 'Define it for this platform', fix: `Write a definition for this platform, ${otherwise}`};
	}
	const switches = switchesOf(entity);
	if (!switches) {
		return {
			title: `Enable it in ${file}`,
			fix: `Make ${condition} true when compiling ${file}, write a definition for the other case, ${otherwise}`,
		};
	}
	const {on, off} = switches;
	const options = (macros: string[]): string => macros.map(macro => `-D${macro}`).join(' ');
	if (on.length === 0) {
		return {title: `Undefine ${listed(off)}`, fix: `Compile ${file} without ${options(off)}, ${otherwise}`};
	}
	const lines = [...on.map(macro => `#define ${macro}`), `#include "${path.basename(file)}"`];
	return {
		title: `Define ${listed(on)}`,
		fix: isSourceName(file)
			? `Compile ${file} with ${options(on)}, ${otherwise}`
			: `In exactly one source file, write:\n${lines.join('\n')}`,
	};
}

function quoteWithConditions(entity: SourceEntity, link: Investigation): string[] {
	const needs = entity.conditions.map(
		({expression, line}) => `${link.at({file: entity.file, line})} needs ${expression}`,
	);
	return [link.quote(entity), ...needs];
}

function behindGuard(entity: SourceEntity, link: Investigation): Outcome {
	const guard = borrowedGuard(entity, link);
	if (!guard) return undefined;
	const file = link.shown(entity.file);
	return found({
		confidence: 'likely',
		title: `Remove the include guard from ${file}`,
		summary: `${file} defines it under #ifndef ${guard.macro}, and ${link.shown(guard.header)} has defined that macro by then`,
		evidence: [link.quote(entity)],
		fix: `Remove the ${guard.macro} guard from ${file}; only headers need one.`,
		location: entity,
	});
}

/** What the preprocessor skips leaves nothing in the object. */
export const conditionalCompilation: Cause = {
	id: 'conditional-compilation',
	stage: 'deep',
	async check(symbol, link) {
		const definitions = await externalDefinitions(symbol, link);
		const guarded = definitions.map(each => atItsInclusion(each, link)).filter(({conditions}) => conditions.length > 0);
		const entity = guarded.find(each => !isSwitchedOff(each, link)) ?? guarded[0];
		if (!entity) {
			return (definitions[0] && behindGuard(definitions[0], link)) ?? link.noneInSources('definition behind an #if');
		}
		return found({
			confidence: 'likely',
			...remedy(entity, link),
			summary: `${link.shown(entity.file)} defines it only under #if ${conditionOf(entity)}, which was false`,
			evidence: guarded.slice(0, mostQuoted).flatMap(each => quoteWithConditions(each, link)),
			location: {file: entity.file, line: entity.conditions.at(-1)!.line},
		});
	},
};
