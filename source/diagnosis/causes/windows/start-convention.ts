import {type Cause, found} from '../../cause.js';

import {loadedDefinition, startWanted} from './starts.js';

/** The runtime's declaration cannot change, so here it is the definition that must. */
export const startWithoutWinapi: Cause = {
	id: 'calling-convention',
	stage: 'direct',
	async check(symbol, link) {
		const {identifier, convention} = symbol.name;
		const twin = startWanted(symbol) && (await loadedDefinition(identifier, link));
		if (twin?.name.scheme !== 'c' || twin.name.convention === convention) return undefined;
		const owner = link.label(twin.definition.module);
		return found({
			confidence: 'certain',
			title: `Define ${identifier} as ${convention}`,
			summary: `the runtime calls it as ${convention}, but ${owner} defines it as ${twin.name.convention}`,
			evidence: [`wanted   ${symbol.name.raw}`, `defined  ${twin.name.raw}  in ${owner}`],
			fix: `Define ${identifier} as ${convention}${convention === '__stdcall' ? ', which <windows.h> calls WINAPI' : ''}.`,
			twin: twin.name,
		});
	},
};
