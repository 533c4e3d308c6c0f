import {spawn} from 'node:child_process';
import {once} from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import {expect, test} from 'vitest';
import {cli, needs, repository, run, whylink, workspace} from '../support/workspace.js';

const inventory = {cwd: path.join(repository, 'samples/inventory')};
const survey = {cwd: path.join(repository, 'samples/survey')};
const surveyLink = ['gcc', 'main.o', '-L.', '-lgeometry', '-lroute', '-o', 'survey'];
const onHost = process.platform === 'linux' && process.arch === 'x64' ? test : test.skip;

onHost('the sample shows five causes, with no compiler on PATH', () => {
	const {status, stdout} = whylink(['check', '--json', '.'], {...inventory, env: {PATH: '/nowhere'}});
	const {unresolved, fixedCommand} = JSON.parse(stdout);
	expect(status).toBe(1);
	expect(Object.fromEntries(unresolved.map(({demangled, causes}) => [demangled, causes[0].id]))).toEqual({
		'Stock::size() const': 'inlining',
		'Stock::reorder_level': 'static-member',
		Verbose: 'case',
		'checksum(char const*, int)': 'extern-c',
		'print_total(long)': 'signature',
	});
	expect(fixedCommand).toBeNull();
	const [{referencedBy, checklist}] = unresolved;
	expect(referencedBy).toEqual([{module: 'main.o', from: 'main', file: 'src/main.cpp', line: 11}]);
	expect(checklist).toHaveLength(7);
	expect(checklist.filter(({status}) => status === 'found').map(({group}) => group)).toEqual(['Inlining']);
});

onHost('without sources the checklist says what it could not check, and --source supplies them', () => {
	const project = workspace();
	for (const name of ['main.o', 'stock.o']) fs.copyFileSync(path.join(inventory.cwd, name), project.path(name));
	const inlining = (...flags) => {
		const {unresolved} = JSON.parse(project.whylink(['check', '--json', ...flags, '.']).stdout);
		return unresolved.find(({name}) => name === '_ZNK5Stock4sizeEv').checklist.find(({group}) => group === 'Inlining');
	};
	expect(inlining()).toMatchObject({status: 'not-checked', detail: expect.stringContaining('--source')});
	expect(inlining('--source', inventory.cwd).status).toBe('found');
	expect(project.whylink(['check', '--source', 'nowhere', '.'])).toMatchObject({
		status: 2,
		stderr: 'whylink: --source nowhere: no such folder\n',
	});
});

needs('gcc')("the README's report is the real one, and its command links", () => {
	const {stdout} = whylink(['check', '--', ...surveyLink], survey);
	const readme = fs.readFileSync(path.join(repository, 'README.md'), 'utf8');
	const shown = /\$ whylink check -- .*\n([^`]*)```/.exec(readme)[1];
	for (const line of shown.split('\n').filter(line => line.trim() !== '...')) expect(stdout).toContain(line);
	const command = /^ {2}(gcc .*) survey$/m.exec(stdout)[1].split(' ');
	expect(stdout).toContain('It also has libm.so');
	expect(run(command[0], [...command.slice(1), workspace().path('survey')], survey).status).toBe(0);
});

onHost('names stay text in Markdown', () => {
	const {stdout} = whylink(['check', '--markdown', '.'], inventory);
	expect(stdout).toContain('- `checksum(char const*, int)`, needed by main.o');
	expect(stdout).toContain('print\\_total');
});

test('a log that comes through a socket is read', () => {
	const input = "main.o: In function `main':\nmain.c:(.text+0x5): undefined reference to `lost_function'\n";
	const {status, stdout} = workspace().whylink(['check', '--json'], {input});
	expect(status).toBe(1);
	expect(JSON.parse(stdout).unresolved.map(({name}) => name)).toEqual(['lost_function']);
});

onHost('a socket that stays open and silent is not waited for', async () => {
	const child = spawn(process.execPath, [cli, 'check'], {...inventory, stdio: ['pipe', 'ignore', 'ignore']});
	expect(await once(child, 'exit')).toEqual([1, null]);
});

test('the bundle finds its zstd decoder for a compressed line table', () => {
	const {stdout} = whylink(['check', '--json', path.join(repository, 'test/fixtures/elf/riscv64-dwarf5-zstd.o')]);
	const references = JSON.parse(stdout).unresolved.flatMap(({referencedBy}) => referencedBy);
	expect(references.some(({line}) => line > 0)).toBe(true);
});

needs('gcc')('a report that is larger than a pipe reaches a slow reader whole', () => {
	const names = Array.from({length: 200}, (_, index) => `absent_${index}`);
	const project = workspace({'main.c': `int main(void) { return ${names.map(name => `${name}()`).join(' + ')}; }`});
	project.sh('gcc -w -std=gnu89 -c main.c');
	project.sh(`'${process.execPath}' '${cli}' check --json -- gcc main.o | dd bs=16 of=report.json`);
	const report = fs.readFileSync(project.path('report.json'), 'utf8');
	expect(report.length).toBeGreaterThan(1 << 16);
	expect(JSON.parse(report).unresolved).toHaveLength(names.length);
});
