import path from 'node:path';
import {importPrefix} from '../../../formats/coff/short-import.js';
import type {Module} from '../../../formats/module.js';
import {asCdecl} from '../../../link/coff/decoration.js';
import type {ResolvedInput} from '../../../link/resolution.js';
import {type Cause, found, type Outcome, type Subject} from '../../cause.js';
import {libraryWords} from '../../fixes/library-words.js';
import type {Investigation} from '../../investigation.js';
import {dllsBySymbol, linkedDlls} from './dlls.js';
import {addLibraryFor, counterpartOf, inInputs, inProject, toolchainOf} from './windows-link.js';

const machineOptions: Record<string, string> = {i386: 'x86', x86_64: 'x64'};

/** Microsoft's lib cannot make `_f@8` import plain `f`, which `dropsSuffix` asks for. */
function makeImportLibrary(dll: Module, link: Investigation, dropsSuffix = false): string {
	const {name, base} = path.parse(dll.path);
	if (toolchainOf(link) === 'mingw') return `gendef ${base} && dlltool -k -d ${name}.def -l lib${name}.dll.a`;
	if (dropsSuffix) return `llvm-dlltool -m i386 -k -d ${name}.def -l ${name}.lib`;
	return `lib /def:${name}.def /machine:${machineOptions[dll.machine] ?? dll.machine} /out:${name}.lib`;
}

function importLibraryOf(dll: Module, link: Investigation): ResolvedInput | undefined {
	return link.once(linkedDlls).find(({module, input}) => module === dll && input.file?.kind === 'archive')?.input;
}

function exporterOf({name}: Subject, link: Investigation): Module | undefined {
	const dlls = link.once(dllsBySymbol);
	// A DLL that was built with a .def file exports its __stdcall functions without their suffix.
	const undecorated = name.scheme === 'c' ? asCdecl(name.raw) : undefined;
	return dlls.get(name.raw) ?? dlls.get(importPrefix + name.raw) ?? dlls.get(undecorated ?? '');
}

function dllInPlaceOfLibrary(symbol: Subject, dll: Module, link: Investigation): Outcome {
	const [input] = link.exact.inputsByPath().get(dll.path) ?? [];
	const [definition] = link.once(inProject).get(symbol.id) ?? [];
	if (input?.status !== 'failed' || !definition?.module.importedFrom) return undefined;
	const words = libraryWords(definition.path, link.plan);
	return found({
		confidence: 'certain',
		title: `Link ${words.join(' ')}, not the DLL`,
		summary: `${link.shown(dll.path)} exports it, but this linker takes a DLL's import library, never the DLL`,
		evidence: [`${link.shown(definition.path)} is the import library for ${definition.module.importedFrom}`],
		fix: `Replace ${link.written(input)} with ${words.join(' ')}.`,
		repairs: [[{kind: 'replace-input', input: input.input, words}]],
	});
}

/** Microsoft's linker cannot link against a DLL itself. MinGW's can, where the names match exactly. */
export const dllWithoutLibrary: Cause = {
	id: 'missing-library',
	stage: 'direct',
	check(symbol, link) {
		const dll = exporterOf(symbol, link);
		if (!dll || importLibraryOf(dll, link) || link.once(inInputs).has(symbol.id)) return undefined;
		const [unlinked] = link.once(inProject).get(symbol.id) ?? link.once(inProject).get(counterpartOf(symbol)) ?? [];
		if (unlinked && (unlinked.name === symbol.id || unlinked.module.importedFrom)) {
			return dllInPlaceOfLibrary(symbol, dll, link);
		}
		const file = link.shown(dll.path);
		if (link.plan.linker === 'mingw' && !link.exact.inputsByPath().has(dll.path)) {
			return addLibraryFor(dll.path, `${file} exports it, and MinGW can link against a DLL itself`, link);
		}
		const isExact = link.once(dllsBySymbol).has(symbol.name.raw);
		const lacksSuffix = !isExact && symbol.name.argumentBytes !== undefined;
		return found({
			confidence: isExact ? 'certain' : 'likely',
			title: `Make an import library for ${path.basename(file)}`,
			summary: `${file} exports it, but no import library for that DLL is on the link line`,
			evidence: [`${file} exports ${symbol.name.identifier}`, 'no import library for it was found in the project'],
			fix:
				`Link the import library that came with ${file}. If none did, list its exports in a .def file ` +
				`(whylink symbols ${file} shows them${lacksSuffix ? '; add its @N to each __stdcall name' : ''}) ` +
				`and link the result of:\n${makeImportLibrary(dll, link, lacksSuffix)}`,
		});
	},
};

/** The DLL has the export and its import library lacks it. */
export const staleImportLibrary: Cause = {
	id: 'wrong-library',
	stage: 'deep',
	async check(symbol, link) {
		const dll = link.once(dllsBySymbol).get(symbol.name.raw);
		const input = dll && importLibraryOf(dll, link);
		if (!dll || !input || link.once(inInputs).has(symbol.id)) return undefined;
		// With a twin in the import library, the two sides differ on its calling convention or linkage.
		if ((await link.twins.of(symbol.name)).some(twin => twin.onLine && twin.name.scheme === 'c')) return undefined;
		const [file, library] = [link.shown(dll.path), link.shown(input.path!)];
		return found({
			confidence: 'likely',
			title: `Renew ${library}`,
			summary: `${file} exports it, but the import library ${library} is from another build and lacks it`,
			evidence: [`${file} exports ${symbol.name.identifier}`, `${library} has no ${symbol.name.raw}`],
			fix: `Link the import library that was built with this ${path.basename(file)}, or make one:\n${makeImportLibrary(dll, link)}`,
		});
	},
};
