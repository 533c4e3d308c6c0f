import {scenario} from './scenarios.js';

const asks = name => `#pragma comment(lib, "${name}")\n`;
const user = 'int outer(void); int main(void) { return outer(); }';

scenario('only lld looks for the libraries that an object names', {
	files: {
		'stem.c': asks('outer') + user,
		'file.c': asks('libouter.a') + user,
		'path.c': asks('lib/libouter.a') + user,
		'absent.c': `${asks('nowhere')}int main(void) { return 0; }`,
		'outer.c': `${asks('inner')}int inner(void); int outer(void) { return inner(); }`,
		'unused.c': `${asks('nowhere')}int unused;`,
		'inner.c': 'int inner(void) { return 0; }',
	},
	build: `clang -c *.c; clang -flto -c stem.c -o bitcode.o; mkdir lib
		ar rcs lib/libouter.a outer.o unused.o; ar rcs lib/libinner.a inner.o`,
	commands: [
		'clang stem.o -Llib',
		'clang -static stem.o -Llib',
		'clang file.o -Llib',
		'clang path.o -Llib',
		'clang path.o',
		'clang absent.o',
		'clang -flto bitcode.o -Llib',
	],
	linkers: ['lld', 'bfd'],
	tools: ['clang'],
});

scenario('lld can be told to ignore them', {
	files: {'main.c': asks('outer') + user, 'outer.c': 'int outer(void) { return 0; }'},
	build: 'clang -c *.c; ar rcs libouter.a outer.o',
	commands: ['clang main.o -L. -Wl,--no-dependent-libraries'],
	linkers: ['lld'],
	tools: ['clang'],
});
