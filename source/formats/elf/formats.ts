import type {ByteSource, Scratch} from '../byte-source.js';
import type {Format} from '../input-file.js';
import type {Module} from '../module.js';
import {ET_CORE, ET_DYN, ET_EXEC, ET_REL} from './constants.js';
import {ElfFile} from './elf-file.js';
import {withGccLto} from './gcc-lto.js';
import {LinkedFile} from './linked-file.js';
import {ElfObject} from './object.js';

const sectionScratch: Scratch = {};

function readElf(source: ByteSource, head: Buffer): Module {
	const file = new ElfFile(source, head);
	if (file.type === ET_CORE) throw source.error('foreign', 'a core dump, not an object or library');
	if (file.type !== ET_REL && file.type !== ET_EXEC && file.type !== ET_DYN) {
		throw file.malformed(`unknown file type ${file.type}`);
	}
	const sections = file.sections(sectionScratch);
	sections.checkExtents();
	if (file.type !== ET_REL) return new LinkedFile(file, sections);
	if (sections.count === 0) throw file.malformed('the object has no section table');
	const forLinker = sections.forLinker();
	const object = new ElfObject(file, sections, forLinker);
	return forLinker.length > 0 ? withGccLto(object, file, sections, forLinker) : object;
}

export const elfFormats: Format[] = [
	{
		recognises: head => head.length >= 4 && head.readUInt32BE(0) === 0x7f454c46,
		read: (source, _open, head) => ({kind: 'module', module: readElf(source, head)}),
	},
];
