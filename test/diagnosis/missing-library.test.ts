import {lineStart, sdk} from '../support/apple.js';
import {archive, callerOf, definerOf, scenario} from './scenario.js';

const zlib = '/usr/include/zlib.h';

scenario('a system library is named with its pkg-config module and its place in the build', {
	tools: [zlib],
	files: {'main.c': '#include <zlib.h>\nint main(void) { return *zlibVersion() + adler32(0, 0, 0); }'},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'missing-library'},
	says: ['LDLIBS += -lz', 'target_link_libraries(app PRIVATE z)', 'pkg-config --libs zlib'],
	fixed: 'gcc main.o -lz -o app',
});

scenario('a fix follows through to what the added library needs', {
	tools: ['/usr/include/png.h'],
	files: {
		'main.c': '#include <png.h>\nint main(void) { return !png_create_write_struct(PNG_LIBPNG_VER_STRING, 0, 0, 0); }',
	},
	build: 'gcc -c main.c',
	link: 'gcc -static main.o -o app',
	causes: {'*': 'missing-library'},
	says: ['-lpng'],
	fixed: true,
});

scenario('one library serves for names that two could provide', {
	tools: ['/usr/include/ncurses.h'],
	files: {
		'main.c':
			'#define NCURSES_WIDECHAR 1\n#include <ncurses.h>\nint main(void) { initscr(); return addwstr(L"x") + cbreak(); }',
	},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'missing-library'},
	fixed: 'gcc main.o -lncursesw -o app',
});

scenario('a function declared by hand is still found in its library', {
	tools: ['/usr/include/sqlite3.h'],
	files: {'main.c': callerOf('sqlite3_libversion_number')},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'missing-library'},
	fixed: 'gcc main.o -lsqlite3 -o app',
});

scenario("the project's static outranks a system library's namesake", {
	tools: ['/usr/include/ncurses.h'],
	files: {
		'main.c': callerOf('flash', 'blink_twice'),
		'led.c': 'static int flash(void) { return 1; }\nint blink_twice(void) { return flash(); }',
	},
	build: 'gcc -O2 -c main.c led.c',
	link: 'gcc main.o led.o -o app',
	causes: {flash: 'not-public'},
	fixed: false,
});

scenario("a name of the project's own header is not sent to a system library that happens to have it", {
	tools: ['/usr/include/ncurses.h'],
	files: {
		'lamp.h': 'int lamp_on(void);\nint flash(void);',
		'lamp.c': '#include "lamp.h"\nint lamp_on(void) { return 1; }',
		'main.c': '#include "lamp.h"\nint main(void) { return lamp_on() + flash(); }',
	},
	build: 'gcc -c main.c lamp.c',
	link: 'gcc main.o lamp.o -o app',
	causes: {flash: 'missing-definition'},
	fixed: false,
});

scenario('a library in a project folder is preferred to the objects it was made from', {
	files: {
		'main.c': callerOf('tokenize'),
		'lex/lex.c': definerOf('tokenize', 'next_char'),
		'lex/read.c': definerOf('next_char'),
	},
	build: 'gcc -c main.c && cd lex && gcc -c lex.c read.c && ar rcs liblex.a lex.o read.o',
	link: 'gcc main.o -o app',
	causes: {tokenize: 'missing-library'},
	fixed: 'gcc main.o lex/liblex.a -o app',
});

scenario('a shared library off the search path is added by folder and name', {
	files: {'main.c': callerOf('tokenize'), 'lex/lex.c': definerOf('tokenize')},
	build: 'gcc -c main.c && gcc -shared -fPIC lex/lex.c -o lex/liblex.so',
	link: 'gcc main.o -o app',
	causes: {tokenize: 'missing-library'},
	fixed: 'gcc main.o -Llex -llex -o app',
});

scenario('wide atomics need libatomic', {
	files: {
		'main.c':
			'struct big { long a[4]; }; _Atomic struct big shared;\nint main(void) { struct big copy = shared; return copy.a[0]; }',
	},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'missing-library'},
	fixed: 'gcc main.o -latomic -o app',
});

scenario('an archive that is not position-independent is no fix for a shared library', {
	files: {
		'plugin.c': definerOf('plugin_start', 'tally'),
		'tally.c': 'int total; int tally(void) { return (long)&total; }',
	},
	build: 'gcc -fPIC -c plugin.c && gcc -fno-pic -c tally.c && ar rcs libtally.a tally.o && rm tally.o',
	link: 'gcc -shared -Wl,-z,defs plugin.o -o plugin.so',
	causes: {tally: 'missing-library'},
	says: ['-fPIC'],
	fixed: false,
});

scenario('objects that need each other are all added', {
	files: {'main.c': callerOf('first'), 'first.c': definerOf('first', 'second'), 'second.c': definerOf('second')},
	build: 'gcc -c main.c first.c second.c',
	link: 'gcc main.o -lm -o app',
	causes: {first: 'missing-object'},
	fixed: 'gcc main.o first.o second.o -lm -o app',
});

scenario('an object with a main of its own is not added', {
	files: {'main.c': callerOf('shared_step'), 'tool.c': `${definerOf('shared_step')}int main(void) { return 0; }`},
	build: 'gcc -c main.c tool.c',
	link: 'gcc main.o -o app',
	causes: {shared_step: 'missing-object'},
	says: ['also defines main'],
	fixed: false,
});

scenario('an assembly file that was never assembled is found', {
	files: {'main.c': callerOf('spin'), 'cpu.S': '\t.text\n\t.globl spin\nspin:\n\tret\n'},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {spin: 'missing-object'},
	says: ['cpu.S:3'],
});

scenario('a Fortran file that was never compiled is found', {
	files: {'main.c': callerOf('relax_'), 'relax.f90': 'subroutine Relax()\nend subroutine\n'},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {relax_: 'missing-object'},
	says: ['relax.f90:1'],
});

scenario("a class's uncompiled file explains its vtable too", {
	files: {
		'shape.h': 'struct Shape { virtual int sides(); virtual ~Shape() {} };',
		'shape.cpp': '#include "shape.h"\nint Shape::sides() { return 0; }',
		'main.cpp': '#include "shape.h"\nint main() { return Shape().sides(); }',
	},
	build: 'g++ -c main.cpp',
	link: 'g++ main.o -o app',
	causes: {'*': 'missing-object'},
	says: ['shape.cpp'],
});

scenario('an object older than its source is to be rebuilt', {
	files: {'main.c': callerOf('old_step', 'new_step'), 'steps.c': definerOf('old_step')},
	build: "gcc -c main.c steps.c && touch -d '1 hour ago' steps.o && echo 'int new_step(void) { return 0; }' >> steps.c",
	link: 'gcc main.o steps.o -o app',
	causes: {new_step: 'missing-object'},
	says: ['steps.c is newer than steps.o'],
	fixed: false,
});

scenario('an early archive is moved', {
	files: {'main.c': callerOf('high'), 'high.c': definerOf('high', 'low'), 'low.c': definerOf('low')},
	build: `gcc -c main.c\n${archive('high', 'high')}${archive('low', 'low')}`,
	link: 'gcc main.o -L. -llow -lhigh -o app',
	causes: {low: 'link-order'},
	says: ['-llow is input 2; -lhigh is input 3'],
	fixed: 'gcc main.o -L. -lhigh -llow -o app',
});

scenario('an archive in a cycle is repeated', {
	files: {
		'main.c': callerOf('ping'),
		'ping.c': definerOf('ping', 'pong'),
		'pong.c': definerOf('pong', 'bounce'),
		'bounce.c': definerOf('bounce'),
	},
	build: `gcc -c main.c\n${archive('a', 'ping', 'bounce')}${archive('b', 'pong')}`,
	link: 'gcc main.o -L. -la -lb -o app',
	causes: {bounce: 'link-order'},
	fixed: 'gcc main.o -L. -la -lb -la -o app',
});

scenario('a moved library stays static', {
	files: {'main.c': callerOf('low'), 'low.c': definerOf('low')},
	build: `gcc -c main.c && gcc -shared -fPIC low.c -o liblow.so\n${archive('low', 'low')}`,
	link: 'gcc -L. -Wl,-Bstatic -llow -Wl,-Bdynamic main.o -o app',
	causes: {low: 'link-order'},
	fixed: 'gcc -L. -Wl,-Bstatic -Wl,-Bdynamic main.o -Wl,-Bstatic -llow -Wl,-Bdynamic -o app',
});

const layers = ['a', 'b', 'c', 'd', 'e', 'f'];
scenario('a line that is all backwards is grouped', {
	files: {
		'main.c': callerOf(...layers.slice(0, 5).map(name => `${name}_run`)),
		...Object.fromEntries(
			layers.map((name, at) => [
				`${name}.c`,
				definerOf(`${name}_run`, ...layers.slice(at + 1, at + 2).map(next => `${next}_run`)),
			]),
		),
	},
	build: `gcc -c main.c\n${layers.map(name => archive(name, name)).join('')}`,
	link: 'gcc libf.a libe.a libd.a libc.a libb.a liba.a main.o -o app',
	causes: {'*': 'link-order'},
	fixed: 'gcc -Wl,--start-group libf.a libe.a libd.a libc.a libb.a liba.a main.o -Wl,--end-group -o app',
});

scenario('a library in a response file is named again, not unpacked', {
	files: {'main.c': callerOf('low'), 'low.c': definerOf('low'), 'libs.rsp': '-L. -llow'},
	build: `gcc -c main.c\n${archive('low', 'low')}`,
	link: 'gcc @libs.rsp main.o -o app',
	causes: {low: 'link-order'},
	fixed: 'gcc @libs.rsp main.o -llow -o app',
});

scenario('a stale shared library hides the fresh archive beside it', {
	files: {'main.c': callerOf('old_step', 'new_step'), 'old.c': definerOf('old_step'), 'new.c': definerOf('new_step')},
	build: `gcc -c main.c && gcc -shared -fPIC old.c -o libsteps.so\n${archive('steps', 'old', 'new')}`,
	link: 'gcc main.o -L. -lsteps -o app',
	causes: {new_step: 'wrong-library'},
	says: ['the shared library is preferred'],
	fixed: 'gcc main.o -L. libsteps.a -o app',
});

scenario('a function that a packaged library renamed is a matter of version', {
	tools: ['/usr/include/openssl/ssl.h'],
	files: {'main.c': callerOf('SSL_get_peer_certificate', 'EVP_PKEY_size', 'SSL_library_init', 'OPENSSL_init_ssl')},
	build: 'gcc -c main.c && rm main.c',
	link: 'gcc main.o -lssl -lcrypto -o app',
	causes: {'*': 'library-version'},
	says: ['SSL_get1_peer_certificate', 'EVP_PKEY_get_size'],
});

scenario('a versioned namespace shows the release', {
	files: {
		'text.h': 'namespace text { inline namespace RELEASE { int width(int); } }',
		'text.cpp': '#include "text.h"\nint text::width(int n) { return n; }',
		'main.cpp': '#include "text.h"\nint main() { return text::width(0); }',
	},
	build: 'g++ -DRELEASE=v1 -shared -fPIC text.cpp -o libtext.so && rm text.cpp && g++ -DRELEASE=v2 -c main.cpp',
	link: 'g++ main.o -L. -ltext -o app',
	causes: {'*': 'library-version'},
	says: ['text::v1::width'],
});

scenario('an object from a newer C library is a matter of version', {
	files: {'main.c': callerOf('__pow_finite')},
	build: 'gcc -c main.c && rm main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'library-version'},
});

scenario('a member appended without an index update is behind the index', {
	files: {'main.c': callerOf('late'), 'early.c': definerOf('early'), 'late.c': definerOf('late')},
	build: `gcc -c main.c late.c\n${archive('parts', 'early')}ar rcS tail.a late.o && tail -c +9 tail.a >> libparts.a && rm tail.a`,
	link: 'gcc main.o libparts.a -o app',
	causes: {late: 'archive-index'},
	says: ['ranlib libparts.a'],
});

scenario('a project library for another machine is not offered', {
	files: {'main.c': callerOf('probe'), 'vendor/probe.c': definerOf('probe')},
	build: `gcc -c main.c && cd vendor && gcc -m32 -c probe.c && ar rcs libprobe.a probe.o && rm probe.o probe.c`,
	link: 'gcc main.o -o app',
	causes: {probe: 'wrong-architecture'},
	says: ['i386'],
	fixed: false,
});

scenario('a bundle is linked against the program that loads it', {
	tools: ['clang', 'ld64.lld'],
	files: {...sdk, 'host.c': definerOf('api') + definerOf('main'), 'plug.c': definerOf('plug', 'api')},
	build: `clang --target=arm64-apple-macos11 -c *.c && ld64.lld ${lineStart()} host.o -lSystem -o host && rm host.[co]`,
	link: `ld64.lld ${lineStart()} -bundle plug.o -lSystem -o plug.bundle`,
	causes: {_api: 'missing-library'},
	says: ['-bundle_loader host'],
	fixed: true,
});
