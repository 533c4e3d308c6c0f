import path from 'node:path';
import {memoized} from '../../support/collections.js';

const libraryFile = /^(?:lib)?(.+?)(?:\.dll\.a|\.a|\.so(?:\.[\d.]+)?|(?:\.[\dA-Z.]+)?\.(?:dylib|tbd)|\.lib|\.dll)$/i;
const frameworkFile = /([^/]+)\.framework\/(?:Versions\/[^/]+\/)?\1(?:\.tbd)?$/;

export const frameworkName = (file: string): string | undefined =>
	file.includes('.framework/') ? frameworkFile.exec(file)?.[1] : undefined;

/** The `z` of libz.so.1, libz.a or z.lib; undefined for a file that is not named like a library. */
export const libraryStem = memoized((file: string): string | undefined => {
	const name = file.slice(file.lastIndexOf(path.sep) + 1);
	if (/\.lib$/i.test(name)) return name.slice(0, -4).toLowerCase();
	return frameworkName(file) ?? libraryFile.exec(name)?.[1];
});

/** `boost_regex` for `libboost_regex-vc143-mt`, `fmt` for `fmtd`: what the builds of one library have in common. */
export const withoutVariant = (stem: string): string =>
	stem
		.replace(/^lib|([-_](mt|md|s|g?d|sg?d|x\d\d|static|debug|vc\d+|mgw\d+|gcc\d+|[\d_.]+))+$/gi, '')
		.replace(/d$/, '');

/** libz.so.1: there for programs that run, but not what `-lz` looks for. */
export const isRunTimeOnly = (file: string): boolean => /\.so\.[\d.]+$/.test(file);

/** What a source and its object have in common: the `util` of src/util.c and obj/util.c.o. */
export const stemOf = (file: string): string => file.replace(/^.*[\\/]/, '').replace(/\..*$/, '');

export const isObjectName = (file: string): boolean => /\.(o|obj|bc)$/i.test(file);
export const isSourceName = (file: string): boolean =>
	/\.(c|cc|cp|cpp|cxx|c\+\+|cppm|ixx|cu|m|mm|s|sx|n?asm|f|for|f\d\d)$/i.test(file);
