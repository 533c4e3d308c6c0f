import type {Files} from '../formats/files.js';
import type {LinkerId, LinkPlan} from '../project/link-plan.js';
import {type Progress, quietly} from '../support/progress.js';
import {lldLink, mingw} from './coff/linkers.js';
import {bfd, gold, lld, mold} from './elf/linkers.js';
import {loader} from './loader/loader.js';
import {ld64} from './macho/ld64.js';
import {link16} from './omf/link16.js';
import {reportedThrough} from './reported.js';
import type {Linker, Resolution} from './resolution.js';
import {unordered} from './unordered.js';

export const linkers: Record<LinkerId, Linker> = {
	bfd,
	gold,
	lld,
	mold,
	'lld-link': lldLink,
	mingw,
	ld64,
	link16,
	unordered,
	loader,
	reported: reportedThrough(resolve),
};

/** Replays a link's symbol resolution. Nothing is written. */
export function resolve(plan: LinkPlan, files: Files, progress: Progress = quietly): Promise<Resolution> {
	return linkers[plan.linker].resolve(plan, files, progress);
}
