import type {Parser} from 'web-tree-sitter';
import {unique} from '../../support/collections.js';
import type {SourceEntity, Specifier} from '../source-facts.js';
import {wordSet} from '../tokens.js';
import type {Conditionals} from './conditions.js';
import type {Declarator} from './declarators.js';
import {type Undecorated, undecorate} from './decorations.js';
import type {SourceFile} from './file-facts.js';
import type {Surroundings} from './outline.js';
import {type Piece, spell} from './pieces.js';
import type {Statement} from './statements.js';
import {parseDespiteMacros} from './unknown-macros.js';

export interface FileContext {
	file: SourceFile;
	conditionals: Conditionals;
	parsers: readonly Parser[];
}

export interface Declared {
	declarator: Declarator;
	/** Absent where there is no symbol of that name, as for a data member that is not static. */
	entity: SourceEntity | undefined;
}

/** One declarator, with all that bears on it. */
interface Site {
	file: SourceFile;
	statement: Statement;
	head: Undecorated;
	around: Surroundings;
	declarator: Declarator;
	initialiser: Piece[] | undefined;
}

const startsNoDeclaration = wordSet('template using concept static_assert catch import module');
const inheritedFromClass: readonly Specifier[] = ['dllexport', 'dllimport', 'hidden'];

/** `class Widget;` or `class API Widget;`, which the grammar would take for a variable. */
function isForwardDeclaration(head: readonly Piece[], {templateHeaders, typeDefinition}: Statement): boolean {
	const [key, ...rest] = head.filter(piece => piece.text !== '<');
	if (!/^(class|struct|union|enum)$/.test(key?.text ?? '')) return false;
	if (rest.length === 1) return true;
	if (typeDefinition || rest.some(piece => piece.kind !== 'word' && piece.text !== '::')) return false;
	return key!.text === 'class' || templateHeaders.length > 0 || /API|EXPORT/.test(rest[0]?.text ?? '');
}

function specifiersOf({head, around, declarator, initialiser}: Site): Specifier[] {
	const own: Specifier[] = declarator.isConst ? [declarator.isFunction ? 'const-member' : 'const'] : [];
	const value = declarator.isFunction && initialiser?.[0]?.text;
	if (value) own.push(value === 'default' || value === 'delete' ? 'defaulted' : 'pure');
	const ofClass = undecorate(around.owner?.attributes ?? []).specifiers.filter(one => inheritedFromClass.includes(one));
	return unique([...head.specifiers, ...own, ...ofClass]);
}

/** In a C++ function, `Lock held(mutex);` is far likelier a variable than a prototype. */
function isFunction({file, head, around, declarator}: Site): boolean {
	if (!declarator.isFunction) return false;
	if (!around.insideFunction || file.language === 'c' || head.specifiers.includes('extern')) return true;
	return declarator.type === 'void' || declarator.parameterNames.length > 0 || declarator.parameters?.length === 0;
}

function hasStorage({file, head, around, declarator, initialiser}: Site): boolean {
	if (around.owner) return head.specifiers.includes('inline');
	if (initialiser || declarator.hasArguments || head.specifiers.includes('static')) return true;
	// In `LIB_DATA int verbosity;`, the unknown macro most likely says `extern`.
	const first = head.pieces[0]!;
	const mayHideExtern = /\.h\w*$/i.test(file.path) || /EXTERN|API|DECL|EXPORT|IMPORT|DATA|VAR|GLOBAL/i.test(first.text);
	if (mayHideExtern && !declarator.pieces.includes(first)) return false;
	return !head.specifiers.includes('extern') && !head.specifiers.includes('dllimport');
}

/** Inside `namespace geo`, `geo::Point::x` names the same thing as `Point::x`. */
function joinScopes(outer: string[], qualifiers: string[]): string[] {
	const repeated = qualifiers.length > 1 ? outer.lastIndexOf(qualifiers[0]!) : -1;
	return [...(repeated < 0 ? outer : outer.slice(0, repeated)), ...qualifiers];
}

function signatureOf({statement, head, declarator}: Site): string {
	if (!statement.head.some(piece => piece.text === ',')) return spell(statement.head);
	const keywords = statement.head.filter(piece => head.specifiers.includes(piece.text as Specifier));
	return spell([...keywords, ...declarator.pieces]);
}

/** An `auto` parameter makes a function a template. */
const impliedTemplate = ({parameters}: Declarator): string | undefined =>
	parameters?.some(type => /\bauto\b/.test(type)) ? 'template <auto>' : undefined;

function entityOf(site: Site, conditionals: Conditionals): SourceEntity | undefined {
	const {file, statement, head, around, declarator} = site;
	const specifiers = specifiersOf(site);
	const kind = isFunction(site) ? 'function' : 'variable';
	const isAlias = /\b_*(alias|ifunc)_* ?\("/.test(spell(statement.head));
	const isDefinition =
		isAlias || (kind === 'function' ? Boolean(statement.body) || specifiers.includes('defaulted') : hasStorage(site));
	if (kind === 'variable' && (statement.body || (around.owner && !specifiers.includes('static')))) return undefined;
	if (isDefinition && head.renamed) return undefined;
	return file.entity(declarator.name.text, declarator.name.line, {
		scope: joinScopes(specifiers.includes('friend') ? around.namespaces : around.scope, declarator.qualifiers),
		usingNamespaces: around.usingNamespaces,
		kind,
		isDefinition,
		inClass: Boolean(around.owner),
		specifiers,
		externC: head.externC ?? around.externC,
		inUnnamedNamespace: around.inUnnamedNamespace,
		insideFunction: around.insideFunction,
		templateHeader: statement.templateHeaders.join(' ') || around.templateHeader || impliedTemplate(declarator),
		type: declarator.type || undefined,
		arraySuffix: declarator.arraySuffix,
		parameters: kind === 'function' && !statement.oldStyle ? declarator.parameters : undefined,
		signature: signatureOf(site),
		conditions: conditionals.at(declarator.name.line, file.language),
	});
}

/** The functions and variables that one statement declares. */
export function declaredBy(
	statement: Statement,
	around: Surroundings,
	{file, conditionals, parsers}: FileContext,
): Declared[] {
	const isC = file.language === 'c';
	const head = undecorate(statement.head);
	if (head.pieces.some(piece => piece.text === 'typedef') || isForwardDeclaration(head.pieces, statement)) return [];
	if (!isC && startsNoDeclaration.has(head.pieces[0]?.text ?? '')) return [];
	const needsNoType = ({name, qualifiers}: Declarator): boolean => {
		if (isC) return Boolean(statement.body) && (statement.oldStyle || name.text === 'main');
		return /^(~|operator )/.test(name.text) || name.text === (qualifiers.at(-1) ?? around.owner?.name.text);
	};
	return parseDespiteMacros(head.pieces, {parsers, needsNoType}).map((declarator, index) => {
		const site = {file, statement, head, around, declarator, initialiser: statement.initialisers.get(index)};
		return {declarator, entity: entityOf(site, conditionals)};
	});
}
