import type {Cause} from '../../cause.js';
import {caseUnderNoi} from './case-under-noi.js';
import {ignoredLibrary} from './ignored-library.js';

/** The traps of Microsoft's 16-bit LINK. */
export const link16Causes: Cause[] = [ignoredLibrary, caseUnderNoi].map(cause => ({
	...cause,
	appliesTo: link => link.plan.linker === 'link16',
}));
