import path from 'node:path';
import {type Start, starts} from '../../../link/coff/entry.js';
import {type Cause, found, type Outcome} from '../../cause.js';
import type {Finding} from '../../diagnosis.js';
import {type Edit, replaceWord} from '../../edit.js';
import type {Investigation} from '../../investigation.js';
import type {Twin} from '../../search/twins.js';
import {loadedDefinition, startWanted} from './starts.js';
import {toolchainOf} from './windows-link.js';

async function otherStart(wanted: Start, link: Investigation): Promise<[Start, Twin] | undefined> {
	for (const start of starts) {
		const twin = start === wanted ? undefined : await loadedDefinition(start.main, link);
		if (twin) return [start, twin];
	}
	return undefined;
}

type Remedy = Pick<Finding, 'title' | 'fix' | 'repairs'> & {why: string};

function forMingw(wanted: Start, has: Start, link: Investigation): Remedy {
	if (has.wide) {
		const repairs: Edit[][] = [[{kind: 'add-option', words: ['-municode']}]];
		return {
			why: `only -municode picks start-up code that calls ${has.main}`,
			title: 'Add -municode',
			fix: 'Add -municode to the link.',
			repairs,
		};
	}
	const option = link.option(/^-municode$/);
	return {
		why: `${option ?? 'the link'} picks start-up code that calls ${wanted.main}`,
		title: 'Remove -municode',
		fix: `Remove -municode from the link, or rename ${has.main} to w${has.main} and give it wide arguments.`,
		repairs: option ? [[replaceWord(option)]] : undefined,
	};
}

function forMicrosoft(wanted: Start, has: Start, link: Investigation): Remedy {
	const subsystem = link.option(/^[-/]subsystem:/i);
	const entry = link.option(/^[-/]entry:/i);
	const right = `/SUBSYSTEM:${has.subsystem.toUpperCase()}`;
	if (entry) {
		const word = `/ENTRY:${has.startup}`;
		return {
			why: `${entry} calls ${wanted.main}`,
			title: `Use ${word}`,
			fix: `Replace ${entry} with ${word}.`,
			repairs: [[replaceWord(entry, word)]],
		};
	}
	// An option is changed in the case that the user wrote it in.
	const changed = subsystem?.replace(/(?<=:)\w+/, old =>
		old === old.toLowerCase() ? has.subsystem : has.subsystem.toUpperCase(),
	);
	const windowless =
		has.subsystem === 'console' ? ` For no console window, keep it and add /ENTRY:${has.startup}.` : '';
	const byEntry: Edit[] = [{kind: 'add-option', words: [`/ENTRY:${has.startup}`], forLinker: true}];
	return {
		why: `${subsystem ?? `the ${wanted.subsystem} subsystem`} picks start-up code that calls ${wanted.main}`,
		title: `Link with ${right}`,
		fix: `Link with ${right}${subsystem ? ` in place of ${subsystem}` : ''}.${windowless}`,
		repairs: subsystem && changed ? [[replaceWord(subsystem, changed)], byEntry] : [byEntry],
	};
}

/** What shows that the output is meant to be a DLL. */
async function signsOfDll(link: Investigation): Promise<string[]> {
	const {output = '', msvc, gnu} = link.plan;
	const dllMain = await loadedDefinition('DllMain', link);
	const exporter = link.resolution.loaded.find(
		({archive, module}) => !archive && module.directives?.some(word => /^[-/]export:/i.test(word)),
	);
	const isExe = /\.exe$/i.test(output) && link.plan.command?.words.some(word => word.endsWith(output));
	return [
		/\.(dll|pyd|node|ocx)$/i.test(output) && `the output is named ${path.basename(output)}`,
		dllMain && `${link.label(dllMain.definition.module)} defines DllMain`,
		!isExe && exporter && `${link.label(exporter.module)} exports symbols`,
		!isExe && (msvc?.definitionFile ?? gnu?.defFiles[0]) && 'the command has a .def file',
	].filter(sign => typeof sign === 'string');
}

function meantAsDll(wanted: Start, signs: string[], link: Investigation): Outcome {
	const microsoft = link.plan.command?.dialect === 'cl' ? '/LD' : '/DLL';
	const option = toolchainOf(link) === 'mingw' ? '-shared' : microsoft;
	return found({
		confidence: 'certain',
		title: `Add ${option}`,
		summary: `the output looks like a DLL, but without ${option} a program is linked, and that needs ${wanted.main}`,
		evidence: signs,
		fix: `Add ${option} to the command.`,
		repairs: [[{kind: 'add-option', words: [option]}]],
	});
}

/** The subsystem picks the start-up code, and each kind of start-up code calls one kind of main function. */
export const mismatchedStart: Cause = {
	id: 'entry-point',
	stage: 'direct',
	async check(symbol, link) {
		const wanted = startWanted(symbol);
		if (!wanted || (await loadedDefinition(wanted.main, link))) return undefined;
		const other = await otherStart(wanted, link);
		if (!other) {
			const signs = link.plan.outputKind === 'executable' ? await signsOfDll(link) : [];
			return signs.length > 0 ? meantAsDll(wanted, signs, link) : undefined;
		}
		const [has, twin] = other;
		const {why, ...remedy} = (toolchainOf(link) === 'mingw' ? forMingw : forMicrosoft)(wanted, has, link);
		const owner = link.label(twin.definition.module);
		if (twin.name.scheme !== 'c' && toolchainOf(link) === 'mingw') {
			remedy.fix = `Declare ${has.main} extern "C". ${remedy.fix}`;
		}
		return found({
			confidence: 'certain',
			summary: `the program starts in ${has.main}, but ${why}`,
			evidence: [`${owner} defines ${has.main}`, `${link.userOf(symbol)} needs ${symbol.name.identifier}`],
			...remedy,
		});
	},
};
