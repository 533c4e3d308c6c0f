import {allDisguises, disguisesBetween, itaniumDisguises, withoutDisguises} from './disguises.js';
import {commonSpelling, withoutSchemeDetails} from './readable/spelling.js';
import type {Difference, DifferenceKind, SymbolName, TypeTree} from './symbol-name.js';

/**
 * Every way in which two names differ. A library ABI difference is reported as that, not as a parameter too.
 * What only one of the names encodes (a C name has no parameters) is no difference, and neither is `imported`.
 */
export function compareNames(wanted: SymbolName, found: SymbolName): Difference[] {
	const comparison = new Comparison(wanted, found);
	comparison.scopes();
	comparison.spellings('identifier', 'name', wanted.identifier, found.identifier);
	if (isCxx(wanted) && isCxx(found)) comparison.declarations();
	comparison.conventions();
	return comparison.differences;
}

const isCxx = ({scheme}: SymbolName): boolean => scheme === 'itanium' || scheme === 'msvc';
const typeList = (types: readonly TypeTree[]): string => types.map(type => type.text).join(', ');

/** A linker's message cannot tell a constructor from a function named after its namespace, so neither does this. */
function sortOf({entity}: SymbolName): string | undefined {
	if (entity === 'unknown') return undefined;
	return entity === 'constructor' || entity === 'destructor' ? 'function' : entity;
}

class Comparison {
	readonly differences: Difference[] = [];

	constructor(
		private readonly wanted: SymbolName,
		private readonly found: SymbolName,
	) {}

	scopes(): void {
		// The `::` at the end lets an inline namespace be recognised there too.
		const [wanted, found] = this.both(({scope}) => scope.map(part => `${part.text}::`).join(''));
		const [a, b] = this.both(({scope}) => withoutDisguises(scope.map(part => `${part.name}::`).join('')));
		// `Stack<int>` against `Stack<long>` is the same scope with other arguments.
		for (const kind of this.kindsBetween(wanted, found, a === b ? 'template-arguments' : 'scope')) {
			this.values(kind, 'scope', wanted.slice(0, -2) || 'global', found.slice(0, -2) || 'global');
		}
	}

	declarations(): void {
		const {wanted, found} = this;
		this.spellings('scope', 'enclosing function', ...this.both(name => name.insideFunction ?? 'none'));
		this.values('entity', 'kind of symbol', ...this.both(sortOf));
		this.lists(
			'template-arguments',
			'template-arguments',
			'template argument',
			'<>',
			wanted.templateArguments,
			found.templateArguments,
		);
		if (wanted.parameters && found.parameters) {
			this.lists('parameter', 'parameter-count', 'parameter', '()', wanted.parameters, found.parameters);
			this.values('qualifiers', 'qualifiers', ...this.both(name => name.qualifiers.join(' ') || 'none'));
		}
		if (wanted.type && found.type && !this.has('entity')) {
			this.spellings('type', wanted.parameters ? 'return type' : 'type', wanted.type.text, found.type.text);
		}
		this.values('access', 'access', wanted.access, found.access);
		this.values('member-kind', 'kind of member', wanted.memberKind, found.memberKind);
		if (wanted.scheme === 'itanium' && found.scheme === 'itanium') this.abiTags();
	}

	conventions(): void {
		const {wanted, found} = this;
		// `__thiscall` comes with having a `this`, which is already reported as a scope or a kind of member.
		const [a, b] = this.both(({memberKind}) => memberKind === 'instance' || memberKind === 'virtual');
		const isImplied = a !== b && this.both(name => name.convention).includes('__thiscall');
		// On x64 a C name shows its convention only if that is __vectorcall.
		const unmarked = this.both(name => name.convention).includes('__vectorcall') ? '__cdecl' : undefined;
		// MinGW's C++ names mark only __stdcall and __fastcall, and do not tell a member from a namespace's function.
		const isMarked = this.both(name => name.scheme === 'itanium' && name.argumentBytes !== undefined).includes(true);
		const conventions = this.both(({convention, scheme, scope}) => {
			if (convention || scheme === 'c') return convention ?? unmarked;
			if (scheme !== 'itanium' || !isMarked) return undefined;
			return scope.length > 0 ? '__cdecl (or __thiscall, for a member)' : '__cdecl';
		});
		if (!isImplied) this.values('convention', 'calling convention', ...conventions);
		this.values('argument-bytes', 'argument bytes', wanted.argumentBytes, found.argumentBytes);
	}

	spellings(fault: DifferenceKind, where: string, wanted: string, found: string): void {
		for (const kind of this.kindsBetween(wanted, found, fault)) this.values(kind, where, wanted, found);
	}

	private abiTags(): void {
		// libc++ tags functions with its version, and libstdc++ with its ABI.
		if (this.has('standard-library')) return;
		const tags = (isCxx11: boolean): [string, string] =>
			this.both(({abiTags}) => {
				const chosen = abiTags.filter(tag => (tag === 'cxx11') === isCxx11);
				return chosen.map(tag => `[abi:${tag}]`).join('') || 'none';
			});
		this.values('abi-tag', 'ABI tag', ...tags(false));
		// A return type gives its tag to the name only when no parameter shows that ABI already.
		const isImplied = this.differences.some(
			({kind, wanted, found}) => kind !== 'cxx11-abi' && wanted.includes('cxx11') !== found.includes('cxx11'),
		);
		if (!isImplied) this.values('cxx11-abi', 'ABI tag', ...tags(true));
	}

	private lists(
		itemFault: DifferenceKind,
		lengthFault: DifferenceKind,
		noun: string,
		brackets: string,
		wanted?: readonly TypeTree[],
		found?: readonly TypeTree[],
	): void {
		if (wanted && found?.length === wanted.length) {
			for (const [index, {text}] of wanted.entries())
				this.spellings(itemFault, `${noun} ${index + 1}`, text, found[index]!.text);
			return;
		}
		const shown = (types?: readonly TypeTree[]): string =>
			types ? brackets[0] + typeList(types) + brackets[1] : 'none';
		this.values(lengthFault, `${noun}s`, shown(wanted), shown(found));
	}

	/** Nothing for two spellings of one thing; else the compiler options that explain them, or failing that `fault`. */
	private kindsBetween(wanted: string, found: string, fault: DifferenceKind): DifferenceKind[] {
		if (wanted === found) return [];
		const schemes = this.both(name => name.scheme);
		const spelling = (text: string): string =>
			schemes[0] === schemes[1] ? commonSpelling(text) : withoutSchemeDetails(commonSpelling(text));
		const [a, b] = [spelling(wanted), spelling(found)];
		if (a === b) return [];
		const kinds = disguisesBetween(a, b, schemes.includes('msvc') ? allDisguises : itaniumDisguises);
		return kinds.length > 0 ? kinds : [fault];
	}

	private values(kind: DifferenceKind, where: string, wanted?: string | number, found?: string | number): void {
		if (wanted === undefined || found === undefined || wanted === found) return;
		this.differences.push({kind, where, wanted: String(wanted), found: String(found)});
	}

	private both<T>(field: (name: SymbolName) => T): [wanted: T, found: T] {
		return [field(this.wanted), field(this.found)];
	}

	private has(kind: DifferenceKind): boolean {
		return this.differences.some(difference => difference.kind === kind);
	}
}
