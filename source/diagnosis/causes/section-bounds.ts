import {modulesIn} from '../../formats/files.js';
import type {Module} from '../../formats/module.js';
import {sectionBoundedBy} from '../../link/elf/own-symbols.js';
import {unlessDamaged} from '../../support/errors.js';
import {editDistance} from '../../support/text.js';
import {found, type Outcome, type Subject} from '../cause.js';
import type {Finding} from '../diagnosis.js';
import {linkerWord} from '../fixes/drivers.js';
import {type Investigation, outermost} from '../investigation.js';
import {firstModuleAt} from '../search/definitions.js';

type Remedy = Pick<Finding, 'title' | 'evidence' | 'fix' | 'repairs'>;

const mostObjectsOpened = 500;

function sectionsOf(module: Module | undefined): string[] {
	const graph = module?.kind === 'object' ? unlessDamaged(() => module.graph?.()) : undefined;
	return (graph && unlessDamaged(() => Array.from({length: graph.count}, (_, at) => graph.section(at).name))) ?? [];
}

function loadedSections({resolution, places}: Investigation): Set<string> {
	return new Set(resolution.loaded.flatMap(({module}) => (places.isInstalled(module.path) ? [] : sectionsOf(module))));
}

/** A member that only registers something in a section has no name that would load it. */
function loadWhole(section: string, link: Investigation): Remedy | undefined {
	for (const input of link.resolution.inputs) {
		if (input.file?.kind !== 'archive' || link.places.isInstalled(input.file.archive.path)) continue;
		const member = [...modulesIn(input.file)].find(module => sectionsOf(module).includes(section));
		if (!member) continue;
		const library = link.written(input);
		const words = [linkerWord('--whole-archive', link.plan), library, linkerWord('--no-whole-archive', link.plan)];
		return {
			title: `Link ${library} whole`,
			evidence: [`${link.label(member)} has the section, but a member that nothing refers to is not loaded`],
			fix: `Write ${words.join(' ')}.`,
			repairs: [[{kind: 'replace-input', input: outermost(input).input, words}]],
		};
	}
	return undefined;
}

function addObject(section: string, link: Investigation): Remedy | undefined {
	const objects = link.places.projectObjects().slice(0, mostObjectsOpened);
	const path = objects.find(object => sectionsOf(firstModuleAt(object, link.files)).includes(section));
	if (!path) return undefined;
	const file = link.shown(path);
	return {
		title: `Add ${file}`,
		evidence: [`${file} has the section, and is not on the link line`],
		fix: `Add ${file} to the link.`,
		repairs: [[{kind: 'add-object', path}]],
	};
}

function fill(section: string, link: Investigation): Remedy {
	const isNear = (other: string): boolean => editDistance(other.toLowerCase(), section.toLowerCase()) <= 1;
	const near = [...link.once(loadedSections)].find(isNear);
	return {
		title: `Put something in section ${section}`,
		evidence: near ? [`there is a section ${near}; the name must match, and be a C identifier`] : [],
		fix: `Link a module with __attribute__((used, section("${section}"))) data, or declare the bounds weak.`,
	};
}

const keep = (section: string): Remedy => ({
	title: `Keep section ${section}`,
	evidence: [],
	fix: 'Keep the section with __attribute__((retain)), KEEP in the script, or -z nostart-stop-gc.',
});

/** The linker defines `__start_NAME` and `__stop_NAME` around a section of that name, if the output has one. */
export function fromSection({name}: Subject, link: Investigation): Outcome {
	const section = sectionBoundedBy(name.raw);
	if (!section) return undefined;
	const isLoaded = link.once(loadedSections).has(section);
	const state = isLoaded ? 'is discarded from this link' : 'is in no loaded module';
	return found({
		confidence: 'likely',
		summary: `the linker defines it only for a section named ${section}, and that section ${state}`,
		...(isLoaded ? keep(section) : (loadWhole(section, link) ?? addObject(section, link) ?? fill(section, link))),
	});
}
