/** Options of GNU ld and the linkers that copy its command line. */
export interface GnuOptions {
	/** `--wrap` names. */
	wrap: string[];
	/** Absolute paths of `--version-script` files. */
	versionScripts: string[];
	gcSections: boolean;
	/** The compiler's LTO plug-in that the linker is given. */
	plugin?: 'gcc' | 'llvm';
	/** `-u`: these load archive members, and may stay undefined. */
	undefined: string[];
	/** `--undefined-glob`. */
	undefinedPatterns: string[];
	requireDefined: string[];
	/** `--defsym`, as written: `name=expression`. */
	defsyms: string[];
	/** Names that start-up files would define, when those files are not on this machine. */
	assumedSymbols: string[];
	/** `--ignore-unresolved-symbol`. */
	ignoredSymbols: string[];
	/** Whether objects may leave symbols undefined. Absent when the kind of output decides. */
	allowUndefined?: boolean;
	/** The same for the shared libraries among the inputs. */
	allowShlibUndefined?: boolean;
	/** `--warn-unresolved-symbols` or `--noinhibit-exec`. */
	onlyWarn?: boolean;
	allowDuplicates?: boolean;
	/** `--no-dependent-libraries`. */
	ignoresDependentLibraries?: boolean;
	/** `--gc-keep-exported`. */
	keepExported?: boolean;
	/** `-E`. */
	exportDynamic?: boolean;
	/** `--export-dynamic-symbol` patterns. */
	exportedPatterns: string[];
	/** Absolute paths of `--dynamic-list` files. */
	dynamicLists: string[];
	/** File names of archives whose symbols are not exported, or 'ALL'. */
	excludeLibs: string[];
	/** `-init` and `-fini`. */
	init?: string;
	fini?: string;
	/** Absolute paths of `--just-symbols` files. */
	justSymbols: string[];
	/** As written, split at colons. */
	rpath: string[];
	rpathLink: string[];
	/** `-z start-stop-gc` or its opposite. */
	startStopGc?: boolean;
	/** `--fortran-common` or its opposite. */
	fortranCommon?: boolean;
	/** `--no-undefined-version` or its opposite. */
	allowUndefinedVersion?: boolean;
	stripDebug?: boolean;
	pie?: boolean;
	/** From LD_RUN_PATH and LD_LIBRARY_PATH, which a cross linker ignores. */
	environmentFolders: string[];
	/** The folders that GNU ld's own script names. A `-T` script replaces them. */
	builtInFolders: string[];
	/** PE: the linker is lld in its MinGW mode. */
	lldMingw?: boolean;
	/** PE: `--subsystem`, without a version. */
	subsystem?: string;
	/** PE: `--enable-auto-import` or `--disable-auto-import`. */
	autoImport?: boolean;
	/** PE: `--enable-stdcall-fixup` or `--disable-stdcall-fixup`. */
	stdcallFixup?: boolean;
	/** PE: `--dll-search-prefix`. */
	dllSearchPrefix?: string;
	/** PE: absolute paths of the .def files on the line. They are not among the plan's inputs. */
	defFiles: string[];
}

export function defaultGnuOptions(): GnuOptions {
	return {
		wrap: [],
		versionScripts: [],
		gcSections: false,
		undefined: [],
		undefinedPatterns: [],
		requireDefined: [],
		defsyms: [],
		assumedSymbols: [],
		ignoredSymbols: [],
		exportedPatterns: [],
		dynamicLists: [],
		excludeLibs: [],
		justSymbols: [],
		rpath: [],
		rpathLink: [],
		environmentFolders: [],
		builtInFolders: [],
		defFiles: [],
	};
}
