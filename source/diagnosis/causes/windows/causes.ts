import type {Cause} from '../../cause.js';
import {absentStart} from './absent-start.js';
import {autoImportLibrary, autoImportOrder, dllImport, locallyImportedObject} from './dll-import.js';
import {mismatchedStart} from './entry-point.js';
import {foreignRuntime} from './foreign-runtime.js';
import {uninitialisedGuid} from './guid.js';
import {dllWithoutLibrary, staleImportLibrary} from './import-library.js';
import {foreignLibraryPath} from './library-path.js';
import {unexported} from './not-exported.js';
import {visualCppRuntime} from './runtime.js';
import {startWithoutWinapi} from './start-convention.js';
import {unlinkedMain} from './unlinked-main.js';
import {weakDefinition} from './weak-definition.js';
import {windowsApiLibrary, windowsApiSuffix} from './windows-api.js';
import {toolchainOf} from './windows-link.js';

const mostSpecificFirst: Cause[] = [
	mismatchedStart,
	startWithoutWinapi,
	foreignLibraryPath,
	visualCppRuntime,
	dllImport,
	autoImportOrder,
	autoImportLibrary,
	dllWithoutLibrary,
	unexported,
	weakDefinition,
	unlinkedMain,
	staleImportLibrary,
	locallyImportedObject,
	windowsApiSuffix,
	windowsApiLibrary,
	foreignRuntime,
	absentStart,
	uninitialisedGuid,
];

/** What can go wrong only on Windows. */
export const windowsCauses: Cause[] = mostSpecificFirst.map(cause => ({
	...cause,
	appliesTo: link => link.once(toolchainOf) !== undefined,
}));
