import {isDebugOnly} from '../../../link/coff/runtime-libraries.js';
import {isRuntimeName} from '../../../project/loose/runtime-names.js';
import {type Cause, found, type Outcome, type Subject} from '../../cause.js';
import type {Edit} from '../../edit.js';
import type {Investigation} from '../../investigation.js';
import {inInputs, inProject, toolchainOf} from './windows-link.js';

/** Names that give away the compiler, or the version of it, that a module was built with. */
interface Telltale {
	in: 'msvc' | 'mingw';
	names: RegExp;
	title: string;
	/** Reads on from "it is". */
	is: string;
	fix(user: string): string;
	repair?: Edit[];
}

const legacyStdio = 'legacy_stdio_definitions.lib';

const telltales: Telltale[] = [
	{
		in: 'msvc',
		names:
			/^_*(mingw_\w+|chkstk_ms|gxx_personality_\w+|cxa_\w+|Unwind_\w+|u?(div|mod)di3|emutls_get_address)$|^__main$/,
		title: 'Rebuild it with Visual C++',
		is: "part of MinGW's runtime, so the module was built by GCC",
		fix: user => `Rebuild ${user} with Visual C++ or clang-cl, or build it as a DLL with a C interface.`,
	},
	{
		in: 'mingw',
		names:
			/^_*(security_(cookie|check_cookie)|GSHandlerCheck\w*|RTC_\w+|report_rangecheckfailure|CxxFrameHandler\d|chkstk|all(mul|div|rem|shl|shr)|aull(div|rem|shr)|fltused|Init_thread_\w+|type_info)$/,
		title: 'Rebuild it with MinGW',
		is: "part of the Visual C++ runtime, so the module was built by Microsoft's compiler or clang-cl",
		fix: user =>
			`Rebuild ${user} with MinGW (plain C may also link if compiled with /GS-), or use it as a DLL with a C interface.`,
	},
	{
		in: 'mingw',
		names: /^_*(Unwind_SjLj_\w+|gxx_personality_(sj0|v0|seh0))$/,
		title: 'Use one MinGW build throughout',
		is: 'for another exception model (sjlj, dwarf or seh) than the runtime of this MinGW has',
		fix: user => `Rebuild ${user} with this compiler, or link with the MinGW that built it.`,
	},
	{
		in: 'msvc',
		names:
			/^(__CxxFrameHandler4|__GSHandlerCheck_EH4|__std_(find|min|max|minmax|count|search|remove|reverse|mismatch|init_once|last|replace|bitset)\w*|_Thrd_sleep_for|_Cnd_timedwait_for\w*)$/,
		title: 'Link with a newer Visual C++',
		is: 'in a newer Visual C++ runtime than the one that is linked',
		fix: user => `Link with a toolset at least as new as the one that built ${user}, or rebuild that with yours.`,
	},
	{
		in: 'msvc',
		names: /^_{0,2}iob(_func)?$/,
		title: 'Rebuild the old library',
		is: 'from the runtime of Visual C++ 2013 or older, or of MinGW, and the Universal CRT dropped it',
		fix: user => `Rebuild ${user} with Visual C++ 2015 or later.`,
	},
	{
		in: 'msvc',
		names: /^_?v?(f|s|sn|sc)?w?(printf|scanf)(_s)?$/,
		title: `Add ${legacyStdio}`,
		is: 'inline in <stdio.h> since Visual C++ 2015, so the module is older or does not include that header',
		fix: user => `Include <stdio.h> and rebuild ${user}, or add ${legacyStdio} to the link.`,
		repair: [{kind: 'add-option', words: [legacyStdio]}],
	},
	{
		in: 'msvc',
		names: /^__delayLoadHelper2$/,
		title: 'Add delayimp.lib',
		is: 'the routine that /DELAYLOAD calls, which is in delayimp.lib',
		fix: () => 'Add delayimp.lib to the link.',
		repair: [{kind: 'add-option', words: ['delayimp.lib']}],
	},
];

function byTelltale(symbol: Subject, link: Investigation): Outcome {
	const {identifier, scheme} = symbol.name;
	const telltale = telltales.find(each => each.in === toolchainOf(link) && each.names.test(identifier));
	if (!telltale || (scheme !== 'c' && identifier !== 'type_info')) return undefined;
	const user = link.userOf(symbol);
	return found({
		confidence: 'likely',
		title: telltale.title,
		summary: `it is ${telltale.is}`,
		evidence: [`${user} needs it`],
		fix: telltale.fix(user),
		repairs: telltale.repair && [telltale.repair],
	});
}

/** With only a log, the name alone has to tell which runtime was wanted. */
function byName(symbol: Subject, link: Investigation): Outcome {
	const {identifier, imported} = symbol.name;
	if (link.plan.linker !== 'reported' || toolchainOf(link) !== 'msvc') return undefined;
	const user = link.userOf(symbol);
	const guess = (title: string, summary: string, fix: string): Outcome =>
		found({
			confidence: 'likely',
			title,
			summary,
			evidence: [`${user} needs it`, 'this is judged from the name alone'],
			fix,
		});
	if (isDebugOnly(identifier)) {
		return guess(
			'Do not mix Debug and Release',
			'only a debug runtime has it (msvcrtd.lib, libcmtd.lib), and a release one is linked',
			`Link the release build of ${user}, or build everything with /MDd or /MTd. Define _DEBUG only with those.`,
		);
	}
	if (!isRuntimeName(symbol.name, true) && !identifier.endsWith('CRTStartup')) return undefined;
	if (symbol.name.scheme === 'c' && /^_[A-Za-z]/.test(identifier) && !imported) return undefined;
	return imported
		? guess(
				'Use one runtime throughout',
				"it is imported from the runtime's DLL, as /MD and msvcrt.lib have it, and that runtime is not linked",
				`Build ${user} and the rest with the same one of /MD and /MT, and remove any /NODEFAULTLIB.`,
			)
		: guess(
				'Link the C runtime',
				'it is part of the Visual C++ runtime, which is left out of the link or is for another machine',
				'Remove /NODEFAULTLIB, /Zl and /ENTRY, and check that LIB names the folders for this machine (x86 or x64).',
			);
}

export const foreignRuntime: Cause = {
	id: 'runtime-library',
	stage: 'deep',
	check(symbol, link) {
		if ([inInputs, inProject].some(search => link.once(search).has(symbol.id))) return undefined;
		return byTelltale(symbol, link) ?? byName(symbol, link);
	},
};
