import type {SourceEntity} from '../../cxref/source-facts.js';
import {SymbolFlag} from '../../formats/symbol-table.js';
import type {LoadedModule} from '../../link/resolution.js';
import type {SymbolName} from '../../names/symbol-name.js';
import {counted} from '../../support/text.js';
import type {Subject} from '../cause.js';
import type {Finding} from '../diagnosis.js';
import {linkerWord} from '../fixes/drivers.js';
import type {Investigation} from '../investigation.js';
import {foreignFunction} from '../search/known-names.js';
import {flagsIn} from '../search/linked-libraries.js';
import {declarationInSource, definitionInSource} from '../search/source-definitions.js';
import {definitionHead, has, isTemplate, qualified} from '../search/source-match.js';
import {knownLibraryOf} from './log/by-name.js';
import {unseenMacro} from './unseen-macro.js';

const id = 'missing-definition';

function howToDefine(declaration: SourceEntity, name: SymbolName): string {
	if (isTemplate(name)) return 'Write its body in the header, beside the declaration.';
	const start = 'Define it in one source file, or link the library that has it:\n';
	if (name.entity === 'objc-class') return `${start}@implementation ${name.identifier}\n@end`;
	const head = definitionHead(declaration, name);
	if (declaration.kind === 'function') return `${start}${head} { ... }`;
	const wouldBePrivate = has(declaration, 'const') && name.scope.length === 0 && declaration.language !== 'c';
	return wouldBePrivate ? `${start}extern ${head} = ...;` : `${start}${head};`;
}

function placesSearched({exact, resolution, sources, places}: Investigation): string[] {
	const libraries = exact.projectLibraries.size + exact.systemLibraries.size + exact.strayLibraries.size;
	const others = counted(libraries, 'other library', 'other libraries');
	const objects = exact.projectObjects.size > 0 ? `, ${counted(exact.projectObjects.size, 'other object')}` : '';
	const {files, truncated} = sources.extent();
	const lines = [
		`not in the link's ${counted(resolution.inputs.length, 'input')}${objects} or ${others}`,
		files.length > 0
			? `no definition in ${counted(files.length, 'source')}`
			: 'no sources were found to search; name their folder with --source',
	];
	if (truncated || places.projectFiles().truncated) {
		lines.push('the folder is too large to be searched whole; run whylink nearer the project');
	}
	return lines;
}

function unknownOrigin(symbol: Subject, body: SourceEntity | undefined, link: Investigation): Finding {
	const searched = link.once(placesSearched);
	const evidence = body
		? [searched[0]!, `a definition that did not reach the link: ${link.quote(body)}`]
		: [...searched];
	const {entity, text} = symbol.name;
	if (entity === 'destructor' && !body) evidence.push('a destructor needs a body even if it is pure virtual');
	// A name's shape is too little to blame a library that is not here to be asked, but it is a lead.
	const usual = body ? undefined : knownLibraryOf(symbol, link);
	const flags = usual?.flags && link.resolution.architecture?.platform !== 'coff' ? ` (${usual.flags})` : '';
	return {
		id,
		confidence: 'possible',
		title: usual ? `Check for ${usual.title}` : 'Find what defines it',
		summary: `${link.userOf(symbol)} needs ${text}, and nothing that was searched provides it`,
		evidence,
		fix: usual
			? `Names like this belong to ${usual.title}. If this one does, install a release that has it, and link that${flags}.`
			: 'Link the source file or library that has it, or write its definition.',
		location: body,
	};
}

/** Unlike ELF's linkers, Apple's wants a definition for a weak reference too. */
function weakImport(symbol: Subject, link: Investigation): Finding | undefined {
	const {name, unresolved} = symbol;
	const isWeak = ({module}: LoadedModule): boolean => (flagsIn(module, symbol.id) & SymbolFlag.weak) !== 0;
	if (link.plan.linker !== 'ld64' || unresolved.users.length === 0 || !unresolved.users.every(isWeak)) return undefined;
	return {
		id,
		confidence: 'likely',
		title: `Allow ${name.raw} to be absent`,
		summary: `${link.userOf(symbol)} imports ${name.text} weakly, but it may be absent only at run time, and nothing defines it`,
		evidence: link.once(placesSearched),
		fix: `Link the library that has it, or add ${linkerWord('-U', link.plan)} ${linkerWord(name.raw, link.plan)}.`,
		repairs: [[{kind: 'add-option', words: ['-U', name.raw], forLinker: true}]],
	};
}

/**
 * The answer when no cause is. It is 'likely' only where the sources declare the symbol and hold no definition;
 * otherwise the definition may as well be in a library that this machine lacks.
 */
export async function missingDefinition(symbol: Subject, link: Investigation): Promise<Finding> {
	const {name} = symbol;
	const body = await definitionInSource(name, link);
	const weak = !body && weakImport(symbol, link);
	if (weak) return weak;
	const foreign = !body && link.resolution.architecture?.platform === 'elf' && foreignFunction(name);
	if (foreign) {
		return {
			id,
			confidence: 'likely',
			title: `Replace ${name.raw}`,
			summary: `${name.raw} is a function of ${foreign.home}, which this C library does not have`,
			evidence: link.once(placesSearched),
			fix: `Use ${foreign.instead} in its place.`,
		};
	}
	const declaration = await declarationInSource(name, link);
	if (body) return unknownOrigin(symbol, body, link);
	if (!declaration) return unseenMacro(symbol, link) ?? unknownOrigin(symbol, body, link);
	const {complete} = await link.facts(name.identifier);
	return {
		id,
		confidence: complete && !link.sources.extent().truncated ? 'likely' : 'possible',
		title: `Define ${qualified(name)}`,
		summary: `${qualified(name)} is declared in ${link.shown(declaration.file)} and used, but nothing defines it`,
		evidence: [link.quote(declaration), ...link.once(placesSearched)],
		fix: howToDefine(declaration, name),
		location: declaration,
	};
}
