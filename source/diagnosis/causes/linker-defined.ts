import {symbolsDefinedBy} from '../../formats/script/linker-script.js';
import {unique} from '../../support/collections.js';
import {unlessDamaged} from '../../support/errors.js';
import {editDistance, listed, readText} from '../../support/text.js';
import {type Cause, found, type Outcome, ruledOut, type Subject} from '../cause.js';
import {type Edit, replaceWord} from '../edit.js';
import {adviceToAddOption} from '../fixes/build-advice.js';
import {pathWord} from '../fixes/library-words.js';
import type {Investigation} from '../investigation.js';
import {atPlace, quotes, sideBySide} from '../search/near-miss.js';
import {declarationInSource} from '../search/source-definitions.js';
import {isMember} from '../search/source-match.js';
import {keyOf} from '../search/twins.js';
import {fromSection} from './section-bounds.js';

interface Script {
	file: string;
	used: boolean;
	symbols: {name: string; line: number}[];
}

const mostScripts = 100;
const classicName = /^_*(e|s|si)(bss|data|text|rodata|stack|heap|nd)$|^__Stack|^_*(start|end)_[cd]tors$/i;
const regionBound =
	/^_+\w*(bss|data|text|stack|heap|array|ram|flash|vector|exidx)\w*(start|end|top|base|limit|size|load|begin)\w*$/i;
const anyBound = /_(start|end|top|bottom|base|limit|size|begin|load|lma|vma)_*$|^(start|end)_|^_+[se][a-z]+$|^__/i;

function scriptsOf(link: Investigation): Script[] {
	const used = link.resolution.inputs.flatMap(({input, path}) => (input.kind === 'script' && path ? [path] : []));
	const inProject = link.places.projectFiles().files.filter(file => /\.(lds?|ldscript|x|lds\.S)$/.test(file));
	return unique([...used, ...inProject.slice(0, mostScripts)]).map(file => ({
		file,
		used: used.includes(file),
		symbols: unlessDamaged(() => symbolsDefinedBy(file, readText(file))) ?? [],
	}));
}

function fromScript({name}: Subject, link: Investigation): Outcome {
	const scripts = link.once(scriptsOf);
	const current = scripts.find(({used}) => used);
	const definers = scripts.filter(({used, symbols}) => !used && symbols.some(symbol => symbol.name === name.raw));
	const [script] = definers;
	if (!script) return undefined;
	const location = {file: script.file, line: script.symbols.find(symbol => symbol.name === name.raw)!.line};
	const file = link.shown(script.file);
	const option = ['-T', pathWord(script.file, link.plan)];
	const replaced = link.plan.inputs.find(({kind, origin}) => kind === 'script' && origin === 'user')?.name;
	const use: Edit = replaced ? replaceWord(replaced, option[1]!) : {kind: 'add-option', words: option};
	const rivals = definers.slice(1).map(other => link.shown(other.file));
	return found({
		confidence: current || rivals.length > 0 ? 'likely' : 'certain',
		title: current ? `Use ${file}` : `Add -T ${file}`,
		summary: `the linker script ${file} defines it, and is not on the link line`,
		evidence: [`assigned at ${link.at(location)}`, ...(rivals.length > 0 ? [`also in ${listed(rivals)}`] : [])],
		fix: current
			? `Use ${file} in place of ${link.shown(current.file)}, or copy the assignment.`
			: `Add ${option.join(' ')} to the link.`,
		buildAdvice: current ? undefined : adviceToAddOption(link, option.join(' ')),
		location,
		// mold reads only the simplest scripts.
		repairs: [link.plan.linker === 'mold' ? [use, {kind: 'switch-linker', linker: 'bfd'}] : [use]],
	});
}

function fromWrap(symbol: Subject, link: Investigation): Outcome {
	const [, prefix, wrapped] = /^__(real|wrap)_(.+)$/.exec(symbol.name.raw) ?? [];
	if (!wrapped) return undefined;
	const option = `--wrap=${wrapped}`;
	if (prefix === 'wrap') {
		if (!link.plan.gnu?.wrap.includes(wrapped)) return undefined;
		return found({
			confidence: 'possible',
			title: `Define __wrap_${wrapped}`,
			summary: `${option} sends every call of ${wrapped} to __wrap_${wrapped}, and nothing defines that`,
			evidence: [`${link.userOf(symbol)} calls ${wrapped}`],
			fix: `Define __wrap_${wrapped}, with extern "C" in C++, or remove ${option}.`,
		});
	}
	return found({
		confidence: 'certain',
		title: `Add -Wl,${option}`,
		summary: `__real_${wrapped} stands for ${wrapped} only when the link has ${option}`,
		evidence: [`${link.userOf(symbol)} is written for ${option}`],
		fix: `Add -Wl,${option} to the link.`,
		buildAdvice: adviceToAddOption(link, `-Wl,${option}`),
		repairs: [[{kind: 'add-option', words: [option], forLinker: true}]],
	});
}

export const linkerOption: Cause = {
	id: 'linker-defined',
	stage: 'direct',
	check(symbol, link) {
		if (link.resolution.architecture?.platform !== 'elf' || symbol.name.scheme !== 'c') return undefined;
		return fromWrap(symbol, link) ?? fromScript(symbol, link) ?? ruledOut('no linker script or option supplies it');
	},
};

/** A script's names are C's, so a C++ function or a namespace's variable does not reach them. */
export const scriptNameFromCxx: Cause = {
	id: 'extern-c',
	stage: 'deep',
	async check({name}, link) {
		if (name.scheme !== 'itanium' || link.resolution.architecture?.platform !== 'elf') return undefined;
		const script = link.once(scriptsOf).find(({used}) => used);
		const assigned = script?.symbols.find(symbol => symbol.name === name.identifier);
		if (!script || !assigned || (await link.inSources(name)).some(isMember)) return undefined;
		const declaration = await declarationInSource(name, link);
		return found({
			confidence: 'likely',
			title: 'Declare extern "C"',
			summary: `the linker script ${link.shown(script.file)} defines plain ${name.identifier}, but the C++ name is wanted`,
			evidence: [`assigned at ${link.at({file: script.file, line: assigned.line})}`, ...quotes([declaration], link)],
			fix: `Declare it extern "C"${atPlace(declaration, link)}.`,
			location: declaration,
		});
	},
};

/** ld -b binary and objcopy spell a data file's path, as it was given to them, into three names. */
async function fromEmbeddedFile(symbol: Subject, link: Investigation): Promise<Outcome> {
	const [, spelled, bound] = /^_binary_(\w+)_(start|end|size)$/.exec(symbol.name.raw) ?? [];
	if (!spelled) return undefined;
	const isSameFile = (other = ''): boolean =>
		other !== '' && (other.endsWith(spelled.toLowerCase()) || spelled.toLowerCase().endsWith(other));
	const pattern = new RegExp(`^binary_(\\w+)_${bound}$`);
	const key = (await link.twins.keys()).find(each => isSameFile(pattern.exec(each)?.[1]));
	const [twin] = key ? await link.twins.withKey(key) : [];
	const remake = `the object with \`ld -r -b binary FILE\` from the folder where its path spells ${spelled}`;
	return found({
		confidence: 'likely',
		title: twin ? "Match the embedded file's path" : 'Link the embedded file',
		summary: "ld -b binary and objcopy make such names from a data file's path, with _ for each other character",
		evidence: twin ? sideBySide(symbol, twin, link) : [],
		fix: twin
			? `Use the names that ${link.shown(twin.definition.path)} has, or make ${remake}.`
			: `Make ${remake}, and link it.`,
		twin: twin?.name,
	});
}

/** Where the link has a script of its own, any variable that is named like a bound is the script's to assign. */
async function namesAPlace({name}: Subject, hasScript: boolean, link: Investigation): Promise<boolean> {
	if (classicName.test(name.raw) || regionBound.test(name.raw)) return true;
	if (!hasScript || !anyBound.test(name.raw)) return false;
	const declaration = await declarationInSource(name, link);
	return declaration ? declaration.kind === 'variable' : name.raw.startsWith('_');
}

async function absentFromScript(symbol: Subject, link: Investigation): Promise<Outcome> {
	const {raw} = symbol.name;
	const script = link.once(scriptsOf).find(({used}) => used);
	const near = script?.symbols.find(({name}) => editDistance(keyOf(name), keyOf(raw)) <= (raw.length > 6 ? 1 : 0));
	if (!near && !(await namesAPlace(symbol, script !== undefined, link))) return undefined;
	const file = script && link.shown(script.file);
	const lack = file ? `${file} does not` : 'none here does';
	const facts = {
		confidence: 'likely' as const,
		title: file ? `Define it in ${file}` : 'Add the linker script',
		summary: `${raw} names a place in memory, which a linker script must define, and ${lack}`,
	};
	if (script && near) {
		const location = {file: script.file, line: near.line};
		const fix = `Use the script's name, ${near.name}, or add to ${file}:\n${raw} = ${near.name};`;
		return found({...facts, evidence: [`${link.at(location)} defines ${near.name}`], fix, location});
	}
	return found({
		...facts,
		evidence: script ? ["a -T script replaces the linker's default one and its symbols"] : [],
		fix: file
			? `Assign it at the right place in ${file}:\n${raw} = .;`
			: 'Pass the linker script that assigns it, with -T.',
	});
}

/** Names that by their shape are the linker's to define. */
export const layoutSymbol: Cause = {
	id: 'linker-defined',
	stage: 'deep',
	async check(symbol, link) {
		if (symbol.name.scheme !== 'c') return undefined;
		return (await fromEmbeddedFile(symbol, link)) ?? fromSection(symbol, link) ?? absentFromScript(symbol, link);
	},
};
