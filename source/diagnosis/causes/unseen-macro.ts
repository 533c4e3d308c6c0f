import type {Subject} from '../cause.js';
import type {Finding} from '../diagnosis.js';
import type {Investigation} from '../investigation.js';
import {headerMacros} from '../search/header-macros.js';

const standardMacros: [names: RegExp, header: string][] = [
	[/^(static_)?assert$/, 'assert.h'],
	[/^va_(start|end|copy)$/, 'stdarg.h'],
	[/^FD_(ZERO|SET|CLR|ISSET)$/, 'sys/select.h'],
	[/^W(IF[A-Z]+|EXITSTATUS|TERMSIG)$/, 'sys/wait.h'],
	[/^S_IS[A-Z]+$/, 'sys/stat.h'],
	[/^(hto[bl]e\d\d|[bl]e\d\dtoh)$/, 'endian.h'],
	[/^(major|minor|makedev)$/, 'sys/sysmacros.h'],
];

/** C takes a call of an undeclared name for a function's, even where a macro was meant. */
export function unseenMacro(symbol: Subject, link: Investigation): Finding | undefined {
	const {identifier, scheme} = symbol.name;
	if (scheme !== 'c') return undefined;
	const own = link.once(headerMacros).withParameters.get(identifier);
	const header = standardMacros.find(([names]) => names.test(identifier))?.[1] ?? (own && link.shown(own));
	if (!header) return undefined;
	return {
		id: 'missing-definition',
		confidence: 'likely',
		title: `Include ${header}`,
		summary: `${identifier} is a macro of ${header}, and ${link.userOf(symbol)} was compiled without seeing it`,
		evidence: ['C takes a call of an undeclared name for a call of a function, with only a warning'],
		fix: `Include ${header} where ${identifier} is used, and check any #if around the macro.`,
	};
}
