import type {Cause} from '../cause.js';
import {archiveIndex} from './archive-index.js';
import {missingHost} from './bundle-loader.js';
import {callingConvention} from './calling-convention.js';
import {letterCase} from './case.js';
import {compilerOption, withoutRtti} from './compiler-option.js';
import {conditionalCompilation} from './conditional-compilation.js';
import {cxxAbi} from './cxx-abi.js';
import {decoration} from './decoration.js';
import {misnamedMain, missingMain, missingStart, wrongOutputKind} from './entry-point.js';
import {externC} from './extern-c.js';
import {inlining} from './inlining.js';
import {keyFunction} from './key-function.js';
import {absentFromRelease, renamedInRelease, symbolVersion} from './library-version.js';
import {linkOrder} from './link-order.js';
import {link16Causes} from './link16/causes.js';
import {layoutSymbol, linkerOption, scriptNameFromCxx} from './linker-defined.js';
import {logCauses} from './log/causes.js';
import {failedInput, indirectLibrary, projectLibrary, strayLibrary, systemLibrary} from './missing-library.js';
import {staleObject, uncompiledSource, unlinkedObject} from './missing-object.js';
import {hiddenBySource, hiddenReference, hiddenSymbol, nothingExported} from './not-exported.js';
import {notPublic} from './not-public.js';
import {pureVirtual} from './pure-virtual.js';
import {runtimeLibrary} from './runtime-library.js';
import {scope} from './scope.js';
import {signature} from './signature.js';
import {spelling} from './spelling.js';
import {staticMember} from './static-member.js';
import {template} from './template.js';
import {ungeneratedSource} from './ungenerated.js';
import {windowsCauses} from './windows/causes.js';
import {foreignFile, foreignInput} from './wrong-architecture.js';
import {wrongLibrary} from './wrong-library.js';

/**
 * Every check, best evidence first: the exact name in the link, then in a file nearby, then in the sources, and
 * only then a name that resembles it. Within a stage, this order ranks the findings.
 */
export const causes: Cause[] = [
	...link16Causes,
	hiddenReference,
	linkOrder,
	...windowsCauses,
	wrongOutputKind,
	compilerOption,
	runtimeLibrary,
	indirectLibrary,
	foreignInput,
	hiddenSymbol,
	wrongLibrary,
	symbolVersion,
	projectLibrary,
	archiveIndex,
	unlinkedObject,
	withoutRtti,
	linkerOption,

	systemLibrary,
	cxxAbi,
	foreignFile,
	failedInput,
	nothingExported,
	misnamedMain,
	uncompiledSource,
	ungeneratedSource,
	missingHost,
	conditionalCompilation,
	inlining,
	callingConvention,
	externC,
	scriptNameFromCxx,
	notPublic,
	pureVirtual,
	template,
	signature,
	hiddenBySource,
	staleObject,
	missingMain,
	missingStart,
	renamedInRelease,
	decoration,
	letterCase,
	scope,
	keyFunction,
	staticMember,
	layoutSymbol,
	spelling,
	...logCauses,

	strayLibrary,
	absentFromRelease,
];
