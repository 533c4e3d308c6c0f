import type {Module} from '../../formats/module.js';
import type {LoadedModule, ResolvedInput} from '../resolution.js';
import {loadDependencies} from './dependencies.js';
import type {ElfLink} from './elf-link.js';
import {loadInOrder} from './in-order.js';
import {armScriptSymbols, arrayBounds, commonSymbols, imageBounds, ipltBounds, isFixedProgram} from './own-symbols.js';
import type {ElfRules} from './rules.js';
import {sonameOf} from './shared-libraries.js';
import {State, strongly, Want} from './symbol-states.js';
import {checksSharedLibraries} from './unresolved.js';
import {definesOldest, definesVersion, isDefaultDefinition} from './versioned.js';

/** GNU ld. */
export const bfdRules: ElfRules = {
	title: 'GNU ld',
	orderMatters: true,
	skipsIncompatible: true,
	acceptsEmptyFiles: true,
	acceptsCoff: true,
	lto: 'plug-in',
	commonLoadsMembers: true,
	wrapsShared: true,
	checksUnallocated: true,
	checksUnusedHidden: true,
	sharedReplacesCommon: true,
	collectsUnallocated: true,
	searchesAgainAfterLto: true,
	stopsAtDuplicates: false,
	keepsNamedSections: 'when-bounds-are-used',
	allowsUndefinedVersion: true,

	async select(link, entries) {
		await loadInOrder(link, entries, isNeededNow, () => link.loaded.length);
		const copies = (library: LoadedModule): boolean => library.input.input.copyNeeded === true;
		loadDependencies(link, library => checksSharedLibraries(link) || copies(library));
	},

	isStrong: wants => (wants & strongly) !== 0,

	reportsHidden: (link, _library, survivesCollection) => link.plan.outputKind === 'executable' && survivesCollection,

	reportsForShared(link, library, name, version) {
		if (version) return true;
		// If an object refers to it too, only that object's relocations are checked.
		if (link.symbols.isWanted(name, Want.byObject | Want.byOption) && !link.options.gcSections) return false;
		// A library that is only a dependency may be older than the versions of what it uses.
		return library.reason.kind !== 'dependency' || !link.sharedLibraries.some(other => definesOldest(other, name));
	},

	ownSymbols(link) {
		const always = [...commonSymbols(link), '__GNU_EH_FRAME_HDR'];
		if (link.hasOwnScript) return always.filter(name => !/^(__exidx|__global_pointer)/.test(name));
		const ofProgram =
			link.plan.outputKind === 'executable' ? ['__executable_start', '__tdata_start', ...arrayBounds] : [];
		const ofFixed = isFixedProgram(link) ? ipltBounds(link) : [];
		return [...always, ...imageBounds, '__etext', ...armScriptSymbols(link), ...ofProgram, ...ofFixed];
	},
};

/**
 * Under `--as-needed`, a library stays only if it meets a strong reference that is open right now. Another
 * library's reference counts only if no library so far lists this one as its own dependency.
 */
function isNeededNow(link: ElfLink, library: Module, input: ResolvedInput): boolean {
	if (!input.input.asNeeded) return true;
	const {symbols} = link;
	const soname = sonameOf(library, input);
	const isListed = link.sharedLibraries.some(({module}) => module.dynamic?.needed.includes(soname));
	const counts = Want.stronglyByObject | (isListed ? 0 : Want.stronglyByShared);
	const table = link.symbolsOf(library);
	for (let row = 0; row < table.count; row++) {
		const name = table.names[row]!;
		const isAskedFor = symbols.isWanted(name, counts) || symbols.state[name] === State.common;
		if (isAskedFor && isDefaultDefinition(table.flags[row]!) && link.takesShared(name, table.flags[row]!)) return true;
	}
	return link.versionedReferences.some(
		({name, version, user}) =>
			(!isListed || user.module.kind === 'object') &&
			definesVersion(table, name, version) &&
			!link.hasVersion(name, version),
	);
}
