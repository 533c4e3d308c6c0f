import path from 'node:path';
import {findName} from '../../formats/name-pool.js';
import {type Cause, found} from '../cause.js';
import type {Investigation} from '../investigation.js';
import {isMangled} from '../search/source-match.js';

const mostGrammars = 50;

const generators = [
	{
		files: /\.y(y|pp|xx)?$/,
		tool: 'bison',
		command: 'bison -d',
		outputMark: 'tab',
		prefixOption: /^%(?:name-prefix\s*=?\s*|define\s+api\.prefix\s+)["{](\w+)/m,
		makes: ['parse', 'lval', 'lloc', 'char', 'nerrs', 'debug'],
	},
	{
		files: /\.(l|lex|lpp|lxx)$/,
		tool: 'flex',
		command: 'flex',
		outputMark: 'yy',
		prefixOption: /^%option\b.*\bprefix\s*=\s*"(\w+)/m,
		makes: `lex in out text leng lineno restart lex_init lex_destroy set_in _scan_string _scan_bytes _scan_buffer
			_create_buffer _delete_buffer _switch_to_buffer`.split(/\s+/),
	},
];

/** A bison or flex file whose output is not in the link. */
interface Grammar {
	file: string;
	generator: (typeof generators)[number];
	/** The names that the generator adds. */
	made: string[];
	/** The line on which each function of its own C code is defined. */
	written: Map<string, number>;
}

/** Such a file has C code between `%{` and `%}`, and after its second `%%`. */
function functionsIn(text: string): Map<string, number> {
	const [prologue = '', rules = ''] = text.split(/^(?=%%)/m);
	const blank = (part: string): string => part.replace(/[^\n]/g, ' ');
	const code = (prologue + blank(rules) + text.slice(prologue.length + rules.length)).replace(/\/\*.*?\*\//gs, blank);
	const heads = code.matchAll(/^(?!static\b)\w[\w \t*]{0,100}?[\s*]+(\w+)\s*\([^;{}]{0,1000}\)\s*\{/gm);
	return new Map(Array.from(heads, head => [head[1]!, code.slice(0, head.index).split('\n').length]));
}

function unbuiltGrammars(link: Investigation): Grammar[] {
	const isLinked = (name: string): boolean =>
		[name, `_${name}`, `_Z${name.length}${name}v`].some(raw => link.resolution.definerOf(findName(raw)));
	return generators.flatMap(generator => {
		const {files, prefixOption, makes} = generator;
		const own = link.places.projectFiles().files.filter(file => files.test(file));
		return own.slice(0, mostGrammars).flatMap(file => {
			const text = link.origins.textOf(file);
			const prefix = prefixOption.exec(text)?.[1] ?? 'yy';
			const made = makes.map(name => prefix + name);
			return /^%%/m.test(text) && !isLinked(made[0]!) ? {file, generator, made, written: functionsIn(text)} : [];
		});
	});
}

export const ungeneratedSource: Cause = {
	id: 'missing-object',
	stage: 'deep',
	async check({name}, link) {
		if (name.scope.length > 0) return undefined;
		const {identifier} = name;
		const grammar = link
			.once(unbuiltGrammars)
			.find(each => each.made.includes(identifier) || each.written.has(identifier));
		// If the generator's output is here, it speaks for itself; so does that output under the other linkage.
		if (!grammar || (await link.inSources(name)).some(entity => entity.isDefinition)) return undefined;
		if ((await link.twins.of(name)).some(twin => !twin.system && isMangled(twin.name) !== isMangled(name))) {
			return undefined;
		}
		const {tool, command, outputMark} = grammar.generator;
		const file = link.shown(grammar.file);
		const line = grammar.written.get(identifier);
		const location = line === undefined ? undefined : {file: grammar.file, line};
		const output = path.join(
			path.dirname(file),
			`${path.parse(file).name}.${outputMark}.${isMangled(name) ? 'cpp' : 'c'}`,
		);
		return found({
			confidence: 'likely',
			title: `Run ${tool} on ${file}`,
			summary: `it is in the code that ${tool} makes from ${file}, and that code is not in the link`,
			evidence: [location ? `defined at ${link.at(location)}` : `${tool} adds ${identifier} to its output`],
			fix: `Generate the code, compile it, and add it to the link:\n${command} -o ${output} ${file}`,
			location,
		});
	},
};
