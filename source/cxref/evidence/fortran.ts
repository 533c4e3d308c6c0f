import type {SourceEntity} from '../source-facts.js';
import {tokenize} from '../tokens.js';
import {Conditionals} from './conditions.js';
import type {FileFacts, SourceFile} from './file-facts.js';

interface Unit {
	kind: 'module' | 'interface' | 'procedure' | 'program' | 'type';
	name: string;
}

const prefix = String.raw`(?:(?:recursive|pure|impure|elemental|module|integer|real|logical|complex|character|double\s*precision|double\s*complex|type|class)(?:\s*\((?:[^()]|\([^()]*\))*\)|\s*\*\s*(?:\d+|\(\*\)))?\s*)*`;
const procedure = new RegExp(String.raw`^${prefix}(?:subroutine\s+(\w+)|function\s+(\w+)\s*\()`, 'i');
const binding = /\bbind\s*\(\s*c\s*(?:,\s*name\s*=\s*["']\s*(\w*)\s*["']\s*)?\)/i;
const derivedType = /^type\b(?!\s*(\(|=|is\b))/i;
const dataDeclaration = /^(integer|real|logical|complex|character|double\s*(precision|complex)|type|class)\b/i;
const ending = /^end\s*(?:$|(?:subroutine|function|module|submodule|program|interface|procedure|type|block\s*data)\b)/i;
const deepestBrackets = 4;

/** Joins continued lines and drops comments, in fixed form (by column) or free form. */
function statementsOf(file: SourceFile): {text: string; line: number}[] {
	const isFixedForm = /\.(f|for|f77|ftn)$/i.test(file.path);
	const statements: {text: string; line: number}[] = [];
	let continues = false;
	for (const [index, written] of file.lines.entries()) {
		if (written.startsWith('#') || (isFixedForm && /^[c*]/i.test(written))) continue;
		const code = written.replace(/("[^"]*"|'[^']*')|!.*/g, '$1').trim();
		if (!code) continue;
		const isMarked = isFixedForm && /^ {5}[^ 0]/.test(written);
		const text = (isMarked ? code.slice(1) : code).replace(/^&|&$/g, '');
		if ((continues || isMarked) && statements.length > 0) statements.at(-1)!.text += text;
		else statements.push({text: text.replace(/^\d+\s+/, ''), line: index + 1});
		continues = code.endsWith('&');
	}
	return statements;
}

/** gfortran's names: `solve_` for an external procedure, `__grid_MOD_solve` in a module, or as `bind(C)` says. */
function linkerName(name: string, statement: string, module: Unit | undefined): string {
	const bound = binding.exec(statement);
	if (bound) return bound[1] || name;
	return module?.kind === 'module' ? `__${module.name}_MOD_${name}` : `${name}_`;
}

/** The names in `real(8), save :: step = 0.1, grid(3, 4)`. A parameter has no storage. */
function variablesOf(statement: string): string[] {
	let bare = statement.replace(/"[^"]*"|'[^']*'/g, '');
	for (let depth = 0; depth < deepestBrackets; depth++) bare = bare.replace(/\([^()]*\)|\[[^[\]]*\]/g, ' ');
	if (!dataDeclaration.test(bare) || /\b(parameter|external)\b.*::/i.test(bare)) return [];
	const list = bare.split('::')[1] ?? bare.replace(dataDeclaration, '');
	return list.split(',').flatMap(item => /[a-z]\w*/i.exec(item)?.[0].toLowerCase() ?? []);
}

/** gfortran's own tables and helpers for a module's derived type. */
const ofDerivedType = /^__(\w+?)_MOD___(?:vtab|def_init|copy|final|deallocate)_\1_([a-z]\w*)$/i;

/** The word that Fortran source has for a linker's name, in lower case. */
export function fortranWord(identifier: string): string {
	return (ofDerivedType.exec(identifier)?.[2] ?? identifier.replace(/^__\w+_MOD_|_$/g, '')).toLowerCase();
}

export function readFortran(file: SourceFile, wanted: ReadonlySet<string>): FileFacts {
	const conditionals = new Conditionals(
		tokenize(file.lines.map(line => (line.startsWith('#') ? line : '')).join('\n')),
	);
	const facts: FileFacts = {entities: [], classes: [], uses: []};
	const open: Unit[] = [];
	for (const {text, line} of statementsOf(file)) {
		const parent = open.at(-1);
		const add = (identifier: string, details: Partial<SourceEntity>): void => {
			if (!wanted.has(identifier)) return;
			const shared = {signature: text, externC: binding.test(text), conditions: conditionals.at(line)};
			facts.entities.push(file.entity(identifier, line, {...shared, ...details}));
		};
		const name = procedure.exec(text)?.slice(1).find(Boolean)?.toLowerCase();
		const module = /^(?:module\s+(\w+)$|submodule\s*\(\s*(\w+))/i.exec(text)?.slice(1).find(Boolean);
		const separate = parent?.kind === 'module' ? /^module\s+procedure\s+(\w+)$/i.exec(text)?.[1] : undefined;
		const defined = name ?? separate?.toLowerCase();
		if (ending.test(text)) open.pop();
		else if (defined) {
			const isInternal = parent?.kind === 'procedure' || parent?.kind === 'program';
			const home = parent?.kind === 'interface' && /\bmodule\s/i.test(text) ? open.at(-2) : parent;
			add(linkerName(defined, text, home), {
				isDefinition: parent?.kind !== 'interface',
				insideFunction: isInternal ? parent.name : undefined,
			});
			open.push({kind: 'procedure', name: defined});
		} else if (module) open.push({kind: 'module', name: module.toLowerCase()});
		else if (/^(abstract\s+)?interface\b(?!\s*=)/i.test(text)) open.push({kind: 'interface', name: ''});
		else if (/^program\s+\w+$/i.test(text)) open.push({kind: 'program', name: text.split(/\s+/)[1]!});
		else if (derivedType.test(text)) {
			const type = /(\w+)\s*$/.exec(text)?.[1]?.toLowerCase();
			for (const identifier of parent?.kind === 'module' ? wanted : []) {
				const [, module, helped] = ofDerivedType.exec(identifier) ?? [];
				if (module === parent!.name && helped?.toLowerCase() === type) add(identifier, {kind: 'variable'});
			}
			open.push({kind: 'type', name: ''});
		} else if (parent?.kind === 'module') {
			for (const variable of variablesOf(text)) add(linkerName(variable, text, parent), {kind: 'variable'});
		}
		const called = /\bcall\s+(\w+)/i.exec(text.replace(/"[^"]*"|'[^']*'/g, ''))?.[1];
		const identifier = `${called?.toLowerCase()}_`;
		if (called && wanted.has(identifier)) facts.uses.push({...file.place(line), identifier, function: parent?.name});
	}
	return facts;
}
