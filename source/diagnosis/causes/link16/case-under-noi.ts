import {parseName} from '../../../names/parse-name.js';
import {type Cause, found, ruledOut} from '../../cause.js';
import {spellingsOf} from './spellings.js';

/** Assemblers, Pascal and FORTRAN write names in capitals, and rely on LINK to ignore case. */
export const caseUnderNoi: Cause = {
	id: 'case',
	stage: 'direct',
	check(symbol, link) {
		const option = link.plan.link16?.noIgnoreCase;
		if (!option) return ruledOut('LINK ignores case without /NOI');
		const twin = spellingsOf(symbol, link).find(({raw, input}) => raw !== symbol.name.raw && input.status === 'used');
		if (!twin) return undefined;
		const definer = link.label(twin.module);
		return found({
			confidence: 'certain',
			title: `Drop ${option}`,
			summary: `${definer} defines ${twin.raw}, which differs only in letter case, and ${option} makes case count`,
			evidence: [`${link.userOf(symbol)} wants ${symbol.name.raw}`, `${definer} defines ${twin.raw}`],
			fix: `Take ${option} off the command, or spell the name one way in both modules. MASM keeps a name's case only with /Mx or /Ml.`,
			repairs: [[{kind: 'replace-word', word: option, words: []}]],
			twin: parseName(twin.raw, twin.module),
		});
	},
};
