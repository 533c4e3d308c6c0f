import path from 'node:path';
import type {Resolution} from '../../link/resolution.js';
import {lazy, memoized, unique, uniqueBy} from '../../support/collections.js';
import {isFile, isFolder, isInside, namesIn, realPath} from '../../support/paths.js';
import {walk} from '../../support/walk.js';
import {isObjectName, isRunTimeOnly, libraryStem} from './library-names.js';

const installPrefixes = ['/usr', '/lib', '/lib32', '/lib64', '/opt', '/nix', '/Library', '/Applications'];
const projectMarkers = ['CMakeLists.txt', 'meson.build', 'Makefile', 'configure', '.git', 'src'];
const buildFolderName = /^(_?build|cmake-build|obj|out|bin|debug|release)([-_.s].*|dir)?$/i;
/** CMake's compiler probes define `main` and are no part of the project. */
const probeFile = /\/CMakeFiles\/[\d.]+\/|\/meson-private\//;

/** Where a link's files are, and where else a definition could be. */
export class Places {
	constructor(private readonly resolution: Resolution) {}

	/** The folders that the toolchain searches by itself. */
	readonly systemFolders = lazy(() => {
		const {searchPaths} = this.resolution.plan;
		const folders = searchPaths.filter(({origin}) => origin === 'system').map(({path: folder}) => realPath(folder));
		return unique(folders).filter(isFolder);
	});

	readonly userFolders = lazy(() => {
		const folders = this.resolution.plan.searchPaths.map(({path: folder}) => folder);
		return uniqueBy(folders, realPath).filter(folder => !this.systemFolders().includes(realPath(folder)));
	});

	/** The working folder and the inputs' own folders; from a build folder, the project around it too. */
	readonly projectFolders = lazy(() => {
		const {plan, inputs} = this.resolution;
		const inputFolders = inputs.flatMap(({input, path: file}) =>
			file && input.origin === 'user' ? [path.dirname(file)] : [],
		);
		const parent = path.dirname(plan.cwd);
		const inBuildFolder =
			buildFolderName.test(path.basename(plan.cwd)) && namesIn(parent).some(name => projectMarkers.includes(name));
		const others = [
			...unique(inputFolders).filter(folder => !this.isInstalled(folder)),
			...(plan.projectFolders ?? []),
		];
		// A log from elsewhere has nothing to do with the files here.
		const here = plan.linker === 'reported' && inputs.length === 0 && !plan.projectFolders ? [] : [plan.cwd];
		return unique([...here, ...(inBuildFolder && here.length > 0 ? [parent] : []), ...others]);
	});

	readonly projectFiles = lazy(() => {
		const {files, truncated} = walk(this.projectFolders());
		const systemFolders = this.systemFolders();
		const own = files.filter(file => !probeFile.test(file) && !systemFolders.includes(path.dirname(file)));
		return {files: own, truncated};
	});

	readonly projectObjects = lazy(() => this.offTheLine(this.projectFiles().files.filter(isObjectName)));

	/** Those of the -L folders come first. */
	readonly projectLibraries = lazy(() => {
		const inProject = this.projectFiles().files.filter(file => libraryStem(file) !== undefined);
		return this.offTheLine([...this.userFolders().flatMap(librariesIn), ...inProject]);
	});

	readonly systemLibraries = lazy(() => this.offTheLine(this.allInSystem().filter(file => !isRunTimeOnly(file))));

	/** Those of `systemLibraries` with one of these stems, without a look at all the others. */
	systemNamed(stems: ReadonlySet<string | undefined>): string[] {
		return this.offTheLine(this.allInSystem().filter(file => stems.has(libraryStem(file)) && !isRunTimeOnly(file)));
	}

	/** Libraries that the linker would not find as they are: off its search path, or without their .so link. */
	readonly strayLibraries = lazy(() => {
		const {architecture, plan} = this.resolution;
		if (architecture?.platform !== 'elf' || plan.sysroot) return [];
		const known = new Set([...this.projectLibraries(), ...this.systemLibraries()].map(libraryStem));
		const stray = [...packageFolders().flatMap(librariesIn), ...this.allInSystem().filter(isRunTimeOnly)];
		return this.offTheLine(
			stray.filter(file => path.basename(file).startsWith('lib') && !known.has(libraryStem(file))),
		);
	});

	readonly allInSystem = lazy(() => {
		const frameworks = (this.resolution.plan.apple?.frameworkPaths ?? []).flatMap(frameworksIn);
		return [...this.systemFolders().flatMap(librariesIn), ...frameworks];
	});

	/** Part of the toolchain or the system, and so not the user's to change. */
	isSystem(file: string): boolean {
		return this.isSystemFolder(path.dirname(file));
	}

	/** Installed from a package, whether or not the linker searches there by itself. */
	isInstalled(file: string): boolean {
		if (isInside(this.resolution.plan.cwd, file)) return this.isSystem(file);
		return this.isSystem(file) || installPrefixes.some(prefix => isInside(prefix, file));
	}

	private readonly isSystemFolder = memoized((folder: string): boolean => {
		const {sysroot, cwd} = this.resolution.plan;
		// A project may itself be built inside its sysroot.
		const inSysroot = sysroot !== undefined && isInside(sysroot, folder) && !isInside(sysroot, cwd);
		return inSysroot || this.systemFolders().includes(realPath(folder));
	});

	private readonly linked = lazy(() => {
		const {inputs, plan} = this.resolution;
		const direct = inputs.flatMap(({path: file, status}) => (file && status !== 'indirect' ? [file] : []));
		const output = plan.output ? [path.resolve(plan.cwd, plan.output)] : [];
		return new Set([...direct, ...output].flatMap(file => [file, realPath(file)]));
	});

	private offTheLine(files: string[]): string[] {
		const linked = this.linked();
		return unique(files).filter(file => !linked.has(file) && !linked.has(realPath(file)));
	}
}

export function librariesIn(folder: string): string[] {
	const prefix = path.join(folder, path.sep);
	return namesIn(folder)
		.map(name => prefix + name)
		.filter(file => libraryStem(file) !== undefined);
}

function frameworksIn(folder: string): string[] {
	return namesIn(folder).flatMap(bundle => {
		const binary = path.join(folder, bundle, path.basename(bundle, '.framework'));
		return bundle.endsWith('.framework') ? [`${binary}.tbd`, binary].filter(isFile).slice(0, 1) : [];
	});
}

/** Packages that keep their libraries in a folder of their own. */
export function packageFolders(): string[] {
	const prefixes = ['/opt', '/usr/local', '/usr/lib'].flatMap(root => namesIn(root).map(name => path.join(root, name)));
	const folders = ['/usr/local', ...prefixes].flatMap(prefix => [`${prefix}/lib`, `${prefix}/lib64`]);
	return uniqueBy(folders.filter(isFolder), realPath);
}
