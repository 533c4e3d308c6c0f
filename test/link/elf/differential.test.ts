import fs from 'node:fs';
import {expect} from 'vitest';
import {needs, workspace} from '../../support/workspace.js';
import {disagreement, randomGraph} from './random-link.js';

const graphs = Number(process.env.WHYLINK_GRAPHS ?? 25);
const firstSeed = Number(process.env.WHYLINK_SEED ?? 1);
/** Seeds that each reach a rule which few graphs do. */
const rareSeeds = [257, 337, 355, 369, 408, 665, 731, 786, 799, 5003, 5388, 5469, 5690, 9261];
const commandsPerGraph = 2;
const linkers = ['ld.bfd', 'ld.gold', 'ld.lld', 'ld.mold --no-fork --threads=1'];

needs(
	'x86_64-linux-gnu-as',
	'ar',
	'ld.bfd',
	'ld.gold',
	'ld.lld',
	'ld.mold',
)(
	'random links leave the same names unresolved as the real linkers do',
	async () => {
		const place = workspace();
		const disagreements = [];
		for (const seed of new Set([...Array.from({length: graphs}, (_, index) => firstSeed + index), ...rareSeeds])) {
			const dir = place.path(String(seed));
			fs.mkdirSync(dir);
			const nextCommand = randomGraph(dir, seed);
			for (const command of Array.from({length: commandsPerGraph}, nextCommand)) {
				for (const linker of linkers) {
					const found = await disagreement(dir, `${linker} ${command}`);
					if (found) disagreements.push(`seed ${seed}: ${found}`);
				}
			}
			fs.rmSync(dir, {recursive: true});
		}
		expect(disagreements).toEqual([]);
	},
	(graphs + rareSeeds.length) * 10_000,
);
