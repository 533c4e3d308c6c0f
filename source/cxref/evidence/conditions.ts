import {unique} from '../../support/collections.js';
import type {Condition, SourceEntity} from '../source-facts.js';
import type {Directive, Token, TokenizedText} from '../tokens.js';
import {spell} from './pieces.js';

interface Branch {
	opening: Directive;
	closing?: Directive;
	conditions: Condition[];
}

/** The branches of one `#if`. */
type Conditional = Branch[];

function testOf({name, operands, line}: Directive): Condition {
	const text = spell(operands);
	const expression = name.endsWith('ndef') ? `!defined(${text})` : name.endsWith('def') ? `defined(${text})` : text;
	const macros = operands.filter(token => token.kind === 'word' && token.text !== 'defined').map(token => token.text);
	return {expression, macros: unique(macros), line};
}

function negated(condition: Condition): Condition {
	const simple = /^(!?)\s*(defined ?\(\w+\)|defined \w+|\w+)$/.exec(condition.expression);
	return {...condition, expression: simple ? `${simple[1] ? '' : '!'}${simple[2]}` : `!(${condition.expression})`};
}

/** `following` are the directives that come next. A guard defines its macro before any code. */
function isIncludeGuard([{opening}, ...others]: [Branch, ...Branch[]], following: Directive[]): boolean {
	const macro = /^!\s*defined\W+(\w+)\W*$/.exec(testOf(opening).expression)?.[1];
	if (!macro || others.length > 0) return false;
	return following.some(
		({name, operands, position}) => name === 'define' && operands[0]?.text === macro && position === opening.position,
	);
}

const isLanguageGuard = ({expression}: Condition): boolean =>
	expression.includes('__cplusplus') && !/[<>=]/.test(expression) && /^(\W|defined|_*c_?plusplus)*$/.test(expression);

/** Whole declarations or statements: such a branch can be read one after the other with its alternatives. */
function isSelfContained(tokens: readonly Token[]): boolean {
	let depth = 0;
	for (const {text} of tokens) {
		if (text === '{' || text === '(') depth++;
		else if ((text === '}' || text === ')') && --depth < 0) return false;
	}
	return depth === 0 && [';', '}', undefined].includes(tokens.at(-1)?.text);
}

const deepestConditional = 200;
const mostBranches = 500;

/** The `#if` structure of a file. Nothing is evaluated: the flags that it was compiled with are not known. */
export class Conditionals {
	private readonly all: Conditional[] = [];

	constructor(private readonly text: TokenizedText) {
		const open: {branches: [Branch, ...Branch[]]; following: Directive[]}[] = [];
		for (const [index, directive] of text.directives.entries()) {
			const current = open.at(-1);
			if (/^if(n?def)?$/.test(directive.name) && open.length < deepestConditional) {
				const branches: [Branch] = [{opening: directive, conditions: [testOf(directive)]}];
				open.push({branches, following: text.directives.slice(index + 1, index + 5)});
				this.all.push(branches);
			} else if (current && directive.name === 'endif') {
				current.branches.at(-1)!.closing = directive;
				if (isIncludeGuard(current.branches, current.following)) current.branches[0].conditions = [];
				open.pop();
			} else if (current && /^el(se|if(n?def)?)$/.test(directive.name) && current.branches.length < mostBranches) {
				const previous = current.branches.at(-1)!;
				previous.closing = directive;
				const conditions = previous.conditions.with(-1, negated(previous.conditions.at(-1)!));
				if (directive.name !== 'else') conditions.push(testOf(directive));
				current.branches.push({opening: directive, conditions});
			}
		}
	}

	private around(line: number): Condition[] {
		const holdsLine = ({opening, closing}: Branch): boolean => opening.line < line && (!closing || line < closing.line);
		return this.all.flatMap(branches => branches.find(holdsLine)?.conditions ?? []);
	}

	/** A `__cplusplus` guard counts only where the file's language fails it. */
	at(line: number, language?: SourceEntity['language']): Condition[] {
		const counts = (condition: Condition): boolean =>
			isLanguageGuard(condition)
				? language === (condition.expression.startsWith('!') ? 'c++' : 'c')
				: !/^(1|!0)$/.test(condition.expression);
		return this.around(line).filter(counts);
	}

	/** Whether a `__cplusplus` guard keeps this line from C++. */
	isOnlyForC(line: number): boolean {
		return this.around(line).some(condition => isLanguageGuard(condition) && condition.expression.startsWith('!'));
	}

	/**
	 * The code with every branch in it, except where branches are alternative halves of one construct, such as
	 * two heads for one body. There it takes the half that `choice` numbers, or the last.
	 */
	code(choice: number): Token[] {
		const code = this.text.code.slice();
		const dropped = new Uint8Array(code.length);
		const rangeOf = ({opening, closing}: Branch): [number, number] => [
			opening.position,
			closing?.position ?? code.length,
		];
		const isWhole = (branch: Branch): boolean => {
			const [start, end] = rangeOf(branch);
			return isSelfContained(code.slice(start, end).filter((_, index) => !dropped[start + index]));
		};
		for (const branches of this.all.toReversed()) {
			const live = branches.filter(branch => branch.conditions.at(-1)?.expression !== '0');
			if (branches.length === 1 && live.length === 1) continue;
			const halves = branches.filter(branch => !isWhole(branch));
			const choices = live.some(branch => halves.includes(branch)) ? live : [];
			const kept = choices[choice] ?? choices.at(-1);
			for (const branch of [...halves, ...choices]) if (branch !== kept) dropped.fill(1, ...rangeOf(branch));
		}
		return code.filter((_, index) => !dropped[index]);
	}
}
