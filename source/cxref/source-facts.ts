import type {SourceLine} from '../formats/module.js';

export interface SourcePlace extends SourceLine {
	/** That line, trimmed. */
	text: string;
}

/** One `#if` branch around a piece of code. Include guards, and `__cplusplus` guards that may hold, are left out. */
export interface Condition {
	/** What must hold for the branch to be compiled: `defined(WITH_TLS)`, `!(LEVEL > 2)`, `0`. */
	expression: string;
	macros: string[];
	line: number;
}

/** A declaration or definition of a function, variable or Objective-C class. */
export interface SourceEntity extends SourcePlace {
	/** Spelled as `SymbolName.identifier` is. For Fortran, the name that the compiler gives the linker. */
	identifier: string;
	/** Enclosing namespaces and classes, then the declarator's own qualifiers; no template arguments. */
	scope: string[];
	/** The namespaces that a using-directive above it opens. */
	usingNamespaces: string[];
	/** From the file's extension; a `.h` is 'header', since either C or C++ may include it. */
	language: 'c' | 'c++' | 'header' | 'objective-c' | 'assembly' | 'fortran';
	kind: 'function' | 'variable' | 'class';
	/** A body, `= default`, or storage. A static data member in its class is a declaration unless `inline`. */
	isDefinition: boolean;
	/** Written inside a class's braces. */
	inClass: boolean;
	/** As written, and `const` only where it qualifies the variable itself. */
	specifiers: Specifier[];
	/** Inside or marked `extern "C"`, under a `__cplusplus` guard or not. */
	externC: boolean;
	inUnnamedNamespace: boolean;
	/** Of a local variable or declaration, its function. */
	insideFunction?: string;
	/** `template <typename T>` for it or its class. Absent for a full specialisation. */
	templateHeader?: string;
	/** A variable's type or a function's return type, without storage class: `const char *`. */
	type?: string;
	/** A variable's array bounds: `[8]`. */
	arraySuffix?: string;
	/** Types as written, without names or defaults. Empty for `()` and `(void)`. */
	parameters?: string[];
	/** The declaration on one line, without body or initialiser. */
	signature: string;
	conditions: Condition[];
}

export type Specifier =
	| 'static'
	| 'extern'
	| 'inline'
	| 'const'
	| 'constexpr'
	| 'virtual'
	| 'override'
	| 'pure'
	| 'friend'
	/** A member function's trailing `const`. */
	| 'const-member'
	/** `= default` or `= delete`. */
	| 'defaulted'
	/** `visibility("hidden")`; in assembly, `.hidden`. An assembly label without `.globl` is 'static'. */
	| 'hidden'
	| 'dllexport'
	| 'dllimport';

export interface SourceClass extends SourcePlace {
	name: string;
	scope: string[];
	bases: string[];
	/** Member functions and static data members, in the order written. */
	members: SourceEntity[];
	/** Macros that stand alone in the body, such as `Q_OBJECT`. */
	macros: string[];
}

export interface SourceUse extends SourcePlace {
	function?: string;
}

/** What the sources say about one identifier. Comments and strings say nothing. */
export interface SourceFacts {
	entities: SourceEntity[];
	classes: SourceClass[];
	uses: SourceUse[];
	/** False if more files mention it than could be parsed. */
	complete: boolean;
}

/** The project's source files. They are found at the first look-up, and parsed only if they hold the word. */
export interface Sources {
	/** One pass over the files serves a whole batch. Every identifier gets an entry; answers are kept. */
	lookUp(identifiers: readonly string[]): Promise<Map<string, SourceFacts>>;
	/** What was searched. `truncated` means that a limit cut the search short. */
	extent(): {files: readonly string[]; roots: readonly string[]; truncated: boolean};
	/** Lines `first` to `last` of any file, counted from 1; none if it cannot be read. */
	lines(file: string, first: number, last: number): string[];
}

export interface SourceSearch {
	/** Searched to a bounded depth, in this order. */
	folders: string[];
	/** Files that debug info names. Called at the first look-up. */
	knownFiles(): string[];
}
