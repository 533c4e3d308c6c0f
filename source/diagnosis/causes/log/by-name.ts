import type {SymbolName} from '../../../names/symbol-name.js';
import {type Cause, found, type Outcome, type Subject} from '../../cause.js';
import type {Confidence} from '../../diagnosis.js';
import type {Investigation} from '../../investigation.js';
import {isObjectName, isSourceName, libraryStem} from '../../search/library-names.js';
import {loggedLibraries, stemOfWord} from '../../search/logged-libraries.js';
import {cLibraryPartWith, cLibraryWith, cxxLibraryWith, type KnownLibrary} from './known-libraries.js';

// What a name alone suggests, for a log whose link cannot be replayed.

const isPlainC = ({scheme, parameters, scope}: SymbolName): boolean =>
	scheme === 'c' && !parameters && scope.length === 0;
const stemsOf = ({flags}: KnownLibrary): string[] => flags?.split(' ').flatMap(word => stemOfWord(word) ?? []) ?? [];

function cLibraryPartOf({name}: Subject, {plan}: Investigation): KnownLibrary | undefined {
	return plan.architecture?.platform === 'elf' && isPlainC(name) ? cLibraryPartWith(name.identifier) : undefined;
}

export function knownLibraryOf({name}: Subject, {plan}: Investigation): KnownLibrary | undefined {
	const isC = isPlainC(name) || name.entity === 'objc-class';
	return isC
		? cLibraryWith(name.identifier, plan.reported?.speaker === 'apple' || plan.linker === 'ld64')
		: cxxLibraryWith(name);
}

function addKnown(symbol: Subject, library: KnownLibrary, confidence: Confidence, link: Investigation): Outcome {
	const {speaker, command} = link.plan.reported!;
	const [stem] = stemsOf(library);
	if (stem && loggedLibraries(link.plan).includes(stem)) return undefined;
	// The flags are those of Unix. On Windows, each distribution of a library names its files differently.
	const flags = link.plan.architecture?.platform === 'coff' ? undefined : library.flags;
	const what = flags ?? library.title;
	const place = speaker === 'gnu' || speaker === 'mingw' ? ', after the objects and libraries that use it' : '';
	const ifPresent = command ? '' : ' If it is there already, it comes too early or is another release.';
	return found({
		confidence,
		title: `Add ${what}`,
		summary: `by its name it belongs to ${library.title}`,
		evidence: [
			command
				? 'the command in the log does not seem to name that library'
				: 'the log does not show which libraries were linked',
		],
		fix:
			speaker === 'loader'
				? `Link ${link.userOf(symbol)} again with ${what}.`
				: `Add ${what} to the link${place}.${ifPresent}`,
	});
}

export const cLibraryPart: Cause = {
	id: 'missing-library',
	stage: 'direct',
	check(symbol, link) {
		const library = link.plan.reported && cLibraryPartOf(symbol, link);
		return library && addKnown(symbol, library, 'likely', link);
	},
};

export const knownLibrary: Cause = {
	id: 'missing-library',
	stage: 'deep',
	check(symbol, link) {
		const library = link.plan.reported && knownLibraryOf(symbol, link);
		return library && addKnown(symbol, library, 'likely', link);
	},
};

/** The word of the log's command for a library that has the symbol, by this machine's copy or by its name. */
async function libraryOnCommand(
	symbol: Subject,
	link: Investigation,
): Promise<{word: string; at: number; definer?: string} | undefined> {
	const words = link.plan.reported?.command ?? [];
	const written = words.map(word => (word === '-pthread' ? undefined : stemOfWord(word)));
	if (!written.some(Boolean)) return undefined;
	const {exact} = link;
	const shelves = [exact.projectLibraries, exact.named(written.filter(stem => stem !== undefined))];
	for (const shelf of shelves) {
		for (const {path, module} of await exact.usable(shelf, symbol)) {
			const at = written.lastIndexOf(libraryStem(path) ?? '');
			if (at >= 0) return {word: words[at]!, at, definer: link.label(module)};
		}
	}
	const known = cLibraryPartOf(symbol, link) ?? knownLibraryOf(symbol, link);
	const at = known ? written.lastIndexOf(stemsOf(known)[0] ?? '') : -1;
	return at >= 0 ? {word: words[at]!, at} : undefined;
}

export const earlyOnCommand: Cause = {
	id: 'link-order',
	stage: 'direct',
	async check(symbol, link) {
		const {speaker, command = []} = link.plan.reported ?? {};
		const library = speaker === 'gnu' || speaker === 'mingw' ? await libraryOnCommand(symbol, link) : undefined;
		if (!library) return undefined;
		const userStem = libraryStem(link.userOf(symbol).replace(/\(.*/, ''));
		const user = command.findIndex(word =>
			userStem ? stemOfWord(word) === userStem : isObjectName(word) || isSourceName(word),
		);
		if (user < library.at) return undefined;
		return found({
			confidence: 'likely',
			title: `Move ${library.word} later`,
			summary: `${library.word} has it, but comes before ${command[user]} on the command in the log`,
			evidence: [
				library.definer ? `on this machine, ${library.definer} defines it` : 'it belongs to that library by its name',
				'GNU ld takes from a library only what the inputs before it need',
			],
			fix: `Move ${library.word} after the objects and libraries that use it.`,
		});
	},
};

export const otherReleaseOnCommand: Cause = {
	id: 'library-version',
	stage: 'deep',
	async check(symbol, link) {
		const library = await libraryOnCommand(symbol, link);
		if (!library) return undefined;
		return found({
			confidence: 'possible',
			title: `Check which ${library.word} is linked`,
			summary: `it belongs in ${library.word}, which the command has, so the copy that was linked may be another release`,
			evidence: library.definer ? [`on this machine, ${library.definer} defines it`] : [],
			fix: `Link the release of ${library.word} that the headers came from. -Wl,--trace shows which file the linker takes.`,
		});
	},
};

/** A linker prints a parameter list only for a name that was compiled as C++. */
export const cFunctionFromCxx: Cause = {
	id: 'extern-c',
	stage: 'deep',
	check({name}, {plan}) {
		const isGlobalCxx = plan.reported && name.parameters !== undefined && name.scope.length === 0;
		const library = isGlobalCxx ? cLibraryWith(name.identifier, false) : undefined;
		if (!library) return undefined;
		return found({
			confidence: 'likely',
			title: 'Declare extern "C"',
			summary: `by its name it belongs to ${library.title}, which is written in C, but the C++ name is wanted`,
			evidence: ['the name has a parameter list, so it was declared with C++ linkage'],
			fix: `Include the headers of ${library.title} with C linkage:\nextern "C" {\n#include <its_header.h>\n}`,
		});
	},
};
