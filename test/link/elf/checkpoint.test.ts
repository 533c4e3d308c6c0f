import fs from 'node:fs';
import {expect, vi} from 'vitest';
import {Files} from '../../../source/formats/files.js';
import {ElfLink} from '../../../source/link/elf/elf-link.js';
import {replayOf} from '../../support/elf-link.js';
import {needs, workspace} from '../../support/workspace.js';
import {randomGraph} from './random-link.js';

/** All that a resolution says, with each module and input by its place. */
function digest({loaded, inputs, unresolved, faults, notes, definerOf}) {
	return {
		loaded: loaded.map(({index, module, input, reason}) => ({
			module: [index, module.path, module.member, inputs.indexOf(input)],
			reason: [reason.kind, reason.name, loaded.indexOf(reason.by)],
			definers: Array.from(module.symbols.names, name => loaded.indexOf(definerOf(name))),
		})),
		statuses: inputs.map(({status}) => status),
		unresolved: unresolved.map(({name, users}) => [name, users.map(user => loaded.indexOf(user))]),
		faults: faults.map(({kind, name}) => [kind, name]),
		notes,
	};
}

const withTools = needs('x86_64-linux-gnu-as', 'ar', 'ld.bfd');

withTools('a replay that starts from a checkpoint ends as one that starts afresh', async () => {
	const place = workspace();
	const loads = vi.spyOn(ElfLink.prototype, 'load');
	let shortened = 0;
	for (let seed = 1; seed <= 30; seed++) {
		const dir = place.path(String(seed));
		fs.mkdirSync(dir);
		const nextCommand = randomGraph(dir, seed);
		const archives = fs.readdirSync(dir).filter(name => name.endsWith('.a'));
		const start = `main.o ${archives.slice(0, 2).join(' ')}`.trim();
		const rest = () => nextCommand().replace(/\S*main\.o /, '');
		const commands = [
			`ld.bfd ${start}`,
			`ld.bfd ${start} ${archives.toReversed().join(' ')}`.trim(),
			`ld.bfd ${start} ${rest()}`,
			`ld.bfd ${start} ${rest()}`,
			`ld.gold ${start}`,
			`ld.gold ${start} ${rest()}`,
			`ld.gold --whole-archive ${start}`,
			`ld.gold -u f1 ${start}`,
		];
		const files = new Files();
		for (const command of commands) {
			const afresh = digest(await replayOf(dir, command));
			loads.mockClear();
			const resolution = await replayOf(dir, command, {files});
			if (loads.mock.calls.length < resolution.loaded.length) shortened++;
			expect(digest(resolution), `seed ${seed}: ${command}`).toEqual(afresh);
		}
	}
	loads.mockRestore();
	expect(shortened).toBeGreaterThan(10);
});
