import type {Investigation} from '../investigation.js';

const mostHeadersRead = 500;

export interface HeaderMacros {
	/** The header of each macro that has parameters. */
	withParameters: Map<string, string>;
	/** The macros that stand for one other name, by that name. */
	byReplacement: Map<string, {name: string; header: string}>;
}

/** The macros that the project's headers define, under whatever condition. */
export function headerMacros(link: Investigation): HeaderMacros {
	const macros: HeaderMacros = {withParameters: new Map(), byReplacement: new Map()};
	const headers = link.sources.extent().files.filter(file => file.endsWith('.h'));
	for (const header of headers.slice(0, mostHeadersRead)) {
		const defines = link.origins
			.textOf(header)
			.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)(?:\(|[ \t]+(\w+)[ \t\r]*(?:$|\/[*/]))/gm);
		for (const [, name, replacement] of defines) {
			if (replacement === undefined) macros.withParameters.set(name!, header);
			else macros.byReplacement.set(replacement, {name: name!, header});
		}
	}
	return macros;
}
