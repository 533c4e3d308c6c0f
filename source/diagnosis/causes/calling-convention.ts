import {type Cause, found} from '../cause.js';
import {atPlace, differsIn, nearMisses, quotes, sideBySide} from '../search/near-miss.js';
import {declarationInSource} from '../search/source-definitions.js';
import {isMangled} from '../search/source-match.js';

/** On 32-bit Windows, who cleans up the stack is part of the name. */
export const callingConvention: Cause = {
	id: 'calling-convention',
	stage: 'deep',
	async check(symbol, link) {
		if (link.resolution.architecture?.platform !== 'coff') return undefined;
		const miss = (await nearMisses(symbol, link)).find(
			each =>
				isMangled(each.twin.name) === isMangled(symbol.name) &&
				differsIn(each, 'convention') &&
				!differsIn(each, 'scope', 'member-kind', 'parameter', 'parameter-count'),
		);
		if (!miss) return link.noneInFiles('no definition with another calling convention');
		const {wanted, found: defined} = miss.differences.find(({kind}) => kind === 'convention')!;
		const declaration = await declarationInSource(symbol.name, link);
		const definer = link.label(miss.twin.definition.module);
		// An import library made from a list of bare names says __cdecl, whatever the DLL's code does.
		const dll = miss.twin.definition.module.importedFrom;
		const orRemake = dll
			? ` If ${dll} really is ${wanted}, remake its import library with decorated names instead.`
			: '';
		return found({
			confidence: dll ? 'likely' : 'certain',
			title: dll ? `Declare it ${defined}` : 'Match its calling convention',
			summary: `${link.userOf(symbol)} calls it as ${wanted}, but ${definer} defines it as ${defined}`,
			evidence: [
				...sideBySide(symbol, miss.twin, link, 'raw'),
				...quotes([declaration], link),
				'/Gd, /Gz and /Gr change the default for a whole file',
			],
			fix: `Declare it ${defined}${atPlace(declaration, link)}${dll ? '' : ` or define it ${wanted}`}, with one header that both sides include.${orRemake}`,
			location: declaration,
			twin: miss.twin.name,
		});
	},
};
