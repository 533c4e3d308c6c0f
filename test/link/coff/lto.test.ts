import {expect} from 'vitest';
import {unique} from '../../../source/support/collections.js';
import {replay} from '../../support/windows.js';
import {needs, workspace} from '../../support/workspace.js';

const idle = 'int gone(void); int main(void) { return 0; }';
const spare = 'int spare(void) { return gone(); }';

/** The source with -flto, more options, and an ordinary object's source. */
const links = [
	[`${idle} ${spare}`],
	[`int gone(void); ${spare} int main(void) { return spare(); }`],
	[`${idle} __declspec(dllexport) ${spare}`],
	[`${idle} __attribute__((constructor)) ${spare}`],
	[`${idle} ${spare}`, '-shared'],
	[`${idle} ${spare}`, '-Wl,-u,spare,-u,_spare'],
	[`${idle} ${spare}`, '', 'int spare(void); int other(void) { return spare(); }'],
];

for (const gcc of ['x86_64-w64-mingw32-gcc', 'i686-w64-mingw32-gcc']) {
	needs(gcc)(`${gcc} -flto drops the references of unreachable code`, async () => {
		const outcomes = new Set();
		for (const [source, options = '', other = 'int other;'] of links) {
			const place = workspace({'main.c': source, 'other.c': other});
			place.sh(`${gcc} -O2 -flto -c main.c && ${gcc} -c other.c`);
			const link = `${gcc} -O2 -flto main.o other.o ${options}`.trim();
			const {stderr} = place.attempt(`${link} -Wl,--no-demangle`);
			const theirs = unique(Array.from(stderr.matchAll(/undefined reference to `([^']+)'/g), ([, name]) => name));
			expect((await replay(place.dir, link)).unresolved, `${source} ${options}`).toEqual(theirs);
			outcomes.add(theirs.length);
		}
		expect([...outcomes]).toEqual([0, 1]);
	});
}
