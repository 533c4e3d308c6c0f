import {expect} from 'vitest';
import {quoteCommand} from '../source/support/shell.js';
import {layOutBigLink} from './bench/links.mjs';
import {cli, needs, workspace} from './support/workspace.js';

const withLlvm = needs('g++', 'llvm-config-19', '/usr/lib/llvm-19/lib/libLLVMCore.a', '/usr/include/zstd.h');

function bigLink(line) {
	const project = workspace();
	layOutBigLink(project.dir);
	return {project, link: `g++ main.o @${line}.rsp -o app`};
}

withLlvm('a good link on all of LLVM is clean', () => {
	const {project, link} = bigLink('good');
	expect(project.check(link)).toMatchObject({status: 0, unresolved: [], problems: []});
});

for (const [line, cause] of [
	['missing', 'missing-library'],
	['reversed', 'link-order'],
]) {
	withLlvm(`LLVM with ${line}.rsp has GNU ld's names, one cause and a fix that links`, () => {
		const {project, link} = bigLink(line);
		const {stderr} = project.attempt(`${link} -Wl,--no-demangle`);
		const theirs = new Set(Array.from(stderr.matchAll(/undefined reference to `([^']+)'/g), match => match[1]));
		const {groups, fixedCommand} = project.check(link);
		expect(groups.map(group => group.cause)).toEqual([cause]);
		expect(groups[0].symbols.toSorted()).toEqual([...theirs].sort());
		expect(project.attempt(quoteCommand(fixedCommand)).status).toBe(0);
	});
}

withLlvm('where WebAssembly cannot have its memory, names are interned without it, to the same result', () => {
	const {project, link} = bigLink('missing');
	const check = `${quoteCommand([process.execPath, cli])} check -- ${link}`;
	const limited = project.attempt(`ulimit -v 4000000; ${check}`);
	expect(limited.stdout).toContain('Add -lLLVMSupport');
	expect(limited.stdout).toBe(project.attempt(check).stdout);
});
