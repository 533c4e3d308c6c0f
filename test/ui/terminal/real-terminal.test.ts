import fs from 'node:fs';
import path from 'node:path';
import {expect} from 'vitest';
import {needs, repository, workspace} from '../../support/workspace.js';
import {mendSources, shop, shopLink} from '../support/shop.js';
import {eventually, openTerminal, whylinkCommand} from '../support/tmux.js';

const inTmux = needs('tmux', 'bash');
const withCompiler = needs('tmux', 'bash', 'gcc', 'g++', 'ar');
const till = path.join(repository, 'samples/visual-cpp');
const tillCommand = whylinkCommand('--', 'link', '@link.rsp');
const walkthrough = /1 of 7.*Needed by \w.*Missing library/s;

async function openTill({settings = '', ...size} = {}) {
	const terminal = await openTerminal({cwd: till, ...size});
	terminal.enter('echo earlier work');
	terminal.start(`${settings} ${tillCommand}`);
	await terminal.sees(walkthrough);
	return terminal;
}

inTmux('it follows a resize, and q leaves the scrollback with a summary added', async () => {
	const terminal = await openTill();
	terminal.resize(40, 10);
	await terminal.sees(/^.*\n┌─ 7 unresolved, 7 causes ─{13}┐\n(│.{38}│\n){6}└.{38}┘\n.*q quit\n$/);
	terminal.resize(160, 50);
	await terminal.sees(/^.*\n(.*\n)?┌.{158}┐\n(│.{158}│\n){45,46}└.{158}┘\n.*q quit\n$/);
	terminal.press('q');
	expect(await terminal.isSound()).toBe(1);
	expect(terminal.history()).toMatch(/earlier work\n.*7 unresolved symbols/s);
	expect(terminal.history()).not.toContain('q quit');
	expect(terminal.received().toString()).not.toMatch(/\x1b\[[23]J|\x1bc/);
});

inTmux('Ctrl-C, SIGTERM and SIGHUP each leave the terminal sound', async () => {
	const terminal = await openTill();
	terminal.press('/', 'C-c');
	expect(await terminal.isSound()).toBe(130);
	for (const [signal, status] of Object.entries({SIGTERM: 143, SIGHUP: 129})) {
		terminal.start(tillCommand);
		await terminal.sees(walkthrough);
		process.kill(terminal.pid(), signal);
		expect(await terminal.isSound()).toBe(status);
	}
});

inTmux('it ends when its terminal goes away', async () => {
	const terminal = await openTill();
	const pid = terminal.pid();
	terminal.tmux('kill-server');
	const state = () =>
		fs.existsSync(`/proc/${pid}`) ? fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1][0] : 'Z';
	await eventually(() => expect(state()).toBe('Z'));
});

inTmux('an internal error is reported on a sound terminal', async () => {
	const place = workspace({'fault.cjs': "process.on('SIGUSR2', () => { throw new Error('planted fault'); });"});
	const terminal = await openTill({settings: `NODE_OPTIONS=--require=${place.path('fault.cjs')}`});
	process.kill(terminal.pid(), 'SIGUSR2');
	expect(await terminal.isSound()).toBe(2);
	expect(terminal.history()).toContain('internal error: planted fault');
});

inTmux('a request that cannot be run says why on a sound terminal', async () => {
	const terminal = await openTerminal({cwd: till});
	terminal.start(whylinkCommand('--', 'no-such-linker', 'main.o'));
	await terminal.sees('whylink: no-such-linker');
	expect(await terminal.isSound()).toBe(2);
});

inTmux('Ctrl-Z gives the shell a sound terminal, and fg resumes at the new size', async () => {
	const terminal = await openTill();
	terminal.press('n', 'C-z');
	await terminal.sees('Stopped');
	await terminal.isSound();
	terminal.resize(100, 30);
	terminal.enter('fg');
	await terminal.sees(/^┌.{89} 2 of 7 ─┐$/m);
	terminal.press('n');
	await terminal.sees('3 of 7');
	terminal.press('q');
	expect(await terminal.isSound()).toBe(1);
});

inTmux('bursts, split sequences, unknown sequences and pastes all work', async () => {
	const terminal = await openTill();
	terminal.send('nnn\x1b[99;1q\x1b]11;rgb:00/00/00\x07\x1b[200~qqq\x1b[201~');
	await terminal.sees('4 of 7');
	// tmux takes the pieces of one command as separate writes.
	terminal.tmux(
		'send-keys',
		'-H',
		'1b',
		'5b',
		';',
		'run-shell',
		'true',
		';',
		'send-keys',
		'-H',
		'42',
		'1b',
		'4f',
		';',
		'run-shell',
		'true',
		';',
		'send-keys',
		'-H',
		'42',
	);
	await terminal.sees('5 of 7');
	terminal.press('/');
	terminal.tmux('set-buffer', 'Refund\n', ';', 'paste-buffer', '-p');
	await terminal.sees(/1 of 1.*\/Refund█/s);
});

inTmux('it draws when CI is set, and without colour or UTF-8 when told to', async () => {
	const terminal = await openTill({settings: 'CI=true NO_COLOR=1 LC_ALL=C'});
	expect(terminal.screen()).toMatch(/\+- 7 unresolved.*\|> .*\* Inlining/s);
	terminal.send('234?');
	await terminal.sees('Troubleshoot');
	const sent = terminal.received().toString('latin1');
	expect(sent).toContain('\x1b[7m');
	expect(sent).not.toMatch(/\x1b\[(\d+;)*(3|4|9|10)\d(;\d+)*m|[\x80-\xff]/);
});

inTmux('TERM=dumb gets the plain report', async () => {
	const terminal = await openTerminal({cwd: till});
	terminal.start(`TERM=dumb ${tillCommand}`);
	await eventually(() => expect(terminal.history()).toContain('7 unresolved symbols'));
	expect(await terminal.isSound()).toBe(1);
	expect(terminal.received().toString()).not.toContain('\x1b');
});

inTmux('c reaches the clipboard, and shows text that selects as one line', async () => {
	const terminal = await openTill();
	terminal.resize(40, 12);
	terminal.send('/Refund\rcc');
	await terminal.sees('Copied the name');
	const copied = terminal.tmux('show-buffer');
	expect(copied).toBe('public: void __thiscall Till::Refund(int)');
	expect(terminal.history()).toContain(copied);
	terminal.press('x');
	await terminal.sees(/┌─ 7 unresolved/);
});

inTmux('e lends the terminal to $EDITOR, and takes it back', async () => {
	const place = workspace({
		'my editor': '#!/bin/sh\necho "editing $1 $2 $(basename "$3")"; read word; echo "$word" > "$0.said"\n',
	});
	fs.chmodSync(place.path('my editor'), 0o755);
	const terminal = await openTill({settings: `EDITOR="'${place.path('my editor')}' -n"`});
	terminal.press('e');
	await terminal.sees(/editing -n \+\d+ till\.cpp/);
	terminal.enter('quit');
	await terminal.sees(walkthrough);
	expect(fs.readFileSync(place.path('my editor.said'), 'utf8')).toBe('quit\n');
	terminal.press('n');
	await terminal.sees('2 of 7');
});

inTmux('with a piped log the keys come from the terminal, and work before the log ends', async () => {
	const place = workspace({
		log: "main.c:(.text+0x5): undefined reference to `no_such_thing'\ncollect2: error: ld returned 1 exit status\n",
	});
	const terminal = await openTerminal({cwd: place.dir});
	terminal.enter(`cat log | ${whylinkCommand()}`);
	await terminal.sees(/❯ +no_such_thing/);
	terminal.press('r');
	await terminal.sees('0 fixed, 0 new');
	terminal.press('q');
	expect(await terminal.isSound()).toBe(1);

	terminal.enter(`while echo compiling; do sleep 0.1; done | ${whylinkCommand()}`);
	await terminal.sees(/Reading the log.*q quit/s);
	terminal.press('?');
	await terminal.sees('Troubleshoot');
	terminal.press('q');
	expect(await terminal.isSound()).toBe(2);
});

withCompiler('--watch reloads when an input changes, and sends nothing while none does', async () => {
	const place = shop();
	// Counts the times that the explorer looks at an input, so that the test can wait for polls and not for a time.
	place.write(
		'spy/polls.cjs',
		`const fs = require('fs'), stat = fs.statSync;
		fs.statSync = (file, ...rest) => { if (/sum\\.o$/.test(file)) fs.appendFileSync(__dirname + '/polls', '.'); return stat(file, ...rest); };`,
	);
	const terminal = await openTerminal({cwd: place.dir});
	terminal.start(
		`NODE_OPTIONS=--require=${place.path('spy/polls.cjs')} ${whylinkCommand('--watch', '--', ...shopLink)}`,
	);
	await terminal.sees('1 of 3');
	terminal.press('n');
	await terminal.sees(/^(?!.*checking…).*2 of 3.*Needed by \w/s);
	const polls = () => fs.statSync(place.path('spy/polls')).size;
	const waitForPolls = (count, from = polls()) => eventually(() => expect(polls()).toBeGreaterThan(from + count));
	await waitForPolls(1);
	const sent = terminal.received().length;
	await waitForPolls(4);
	expect(terminal.received().length).toBe(sent);

	mendSources(place);
	await terminal.sees(/❯ +tax.*2 fixed, 0 new/s);
	terminal.press('q');
	expect(await terminal.isSound()).toBe(1);
	expect(terminal.history()).toMatch(/Fixed command: ld .* -ltax -lrate/);
});

withCompiler('a cursor key on Modules sends at most 2,500 bytes at 120x40', async () => {
	const place = workspace({'main.cpp': '#include <iostream>\nint main() { std::cout << 1; }\n'});
	place.sh('g++ -c main.cpp');
	const terminal = await openTerminal({cwd: place.dir, columns: 120, rows: 40});
	terminal.start(whylinkCommand('--', 'g++', 'main.o', '-static-libstdc++'));
	await terminal.sees('The link is clean');
	terminal.press('2');
	await terminal.sees(/Modules ─+ 1 of/);
	const before = terminal.received().length;
	for (let row = 2; row <= 40; row++) {
		terminal.press('j');
		await terminal.sees(new RegExp(`Modules ─+ ${row} of`));
	}
	terminal.press('q');
	expect(await terminal.isSound()).toBe(0);
	// Each update of over 512 bytes comes between a pair of synchronisation marks.
	const updates = terminal
		.received()
		.toString('latin1', before)
		.match(/\x1b\[\?2026h.*?\x1b\[\?2026l/gs);
	expect(updates.length).toBeGreaterThan(20);
	expect(Math.max(...updates.map(update => update.length))).toBeLessThanOrEqual(2500);
});
