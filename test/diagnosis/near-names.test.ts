import {archive, callerOf, definerOf, scenario} from './scenario.js';

const pair = (caller, definer, rest) => ({
	files: {'main.cpp': caller, 'lib.cpp': definer},
	build: 'g++ -c main.cpp lib.cpp',
	link: 'g++ main.o lib.o -o app',
	...rest,
});

scenario(
	'the differing parameter is named',
	pair('int seek(char, int);\nint main() { return seek(0, 0); }', 'int seek(char, long) { return 0; }', {
		causes: {'*': 'signature'},
		says: ['parameter 2: int here, long there', 'main.cpp:1', 'lib.cpp:1'],
	}),
);

scenario(
	'a reference against a value is a signature',
	pair(
		'struct Row {}; int sum(const Row &);\nint main() { return sum(Row()); }',
		'struct Row {}; int sum(Row) { return 0; }',
		{causes: {'*': 'signature'}},
	),
);

scenario(
	'of several overloads, the stray one is the twin',
	pair(
		'int put(int); int put(double);\nint main() { return put(1) + put(1.0); }',
		'int put(int) { return 0; }\nint put(float) { return 0; }',
		{causes: {'*': 'signature'}, says: ['double here, float there']},
	),
);

scenario(
	'a parameter type from another namespace is a signature',
	pair(
		'struct Point; int draw(Point *);\nint main() { return draw(0); }',
		'namespace geo { struct Point; }\nusing geo::Point;\nint draw(Point *) { return 0; }',
		{
			causes: {'*': 'signature'},
			says: ['geo::Point'],
		},
	),
);

scenario(
	'a function in a namespace that the caller left out',
	pair('int clamp(int);\nint main() { return clamp(0); }', 'namespace math { int clamp(int n) { return n; } }', {
		causes: {'*': 'scope'},
		says: ['math'],
	}),
);

scenario(
	'a class that moved to another namespace',
	pair(
		'namespace old { struct Pump { Pump(); int rate(); }; }\nint main() { return old::Pump().rate(); }',
		'namespace hw { struct Pump { Pump(); int rate(); };\nPump::Pump() {}\nint Pump::rate() { return 0; } }',
		{causes: {'*': 'scope'}},
	),
);

scenario(
	'a static member defined as a global',
	pair('struct Bank { static int vaults; };\nint main() { return Bank::vaults; }', 'int vaults = 0;', {
		causes: {'*': 'scope'},
		says: ['int Bank::vaults'],
	}),
);

scenario(
	'a const member defined as a free function',
	pair('struct Tank { int level() const; };\nint main() { return Tank().level(); }', 'int level() { return 0; }', {
		causes: {'*': 'scope'},
	}),
);

scenario(
	'letter case in a namespace',
	pair(
		'namespace Net { int ping(); }\nint main() { return Net::ping(); }',
		'namespace net { int ping() { return 0; } }',
		{causes: {'*': 'case'}, says: ['net::ping']},
	),
);

scenario(
	'a slip in a C++ name',
	pair('int calcuate_total(int);\nint main() { return calcuate_total(0); }', 'int calculate_total(int) { return 0; }', {
		causes: {'*': 'spelling'},
	}),
);

scenario('a slip in a call to the C library', {
	files: {'main.c': 'int main(void) { return prinft("x") + Strlen("x"); }'},
	build: 'gcc -w -c main.c',
	link: 'gcc main.o -o app',
	causes: {prinft: 'spelling', Strlen: 'case'},
	says: ['printf', 'strlen'],
});

scenario('a C header included inside a namespace', {
	files: {
		'crc.h': 'int crc_step(int);',
		'crc.c': 'int crc_step(int n) { return n; }',
		'main.cpp': 'namespace crc { int crc_step(int); }\nint main() { return crc::crc_step(0); }',
	},
	build: 'gcc -c crc.c && g++ -c main.cpp',
	link: 'g++ main.o crc.o -o app',
	causes: {'*': 'extern-c'},
});

scenario('a C file compiled by g++', {
	files: {'main.c': callerOf('tick'), 'clock.c': definerOf('tick')},
	build: 'gcc -c main.c && g++ -c clock.c',
	link: 'g++ main.o clock.o -o app',
	causes: {'*': 'extern-c'},
	says: ['clock.c was compiled as C++'],
});

scenario('a definition that does not see its extern "C" header', {
	files: {
		'api.h': 'extern "C" int api_start(int);',
		'api.cpp': 'int api_start(int) { return 0; }',
		'main.cpp': '#include "api.h"\nint main() { return api_start(0); }',
	},
	build: 'g++ -c main.cpp api.cpp',
	link: 'g++ main.o api.o -o app',
	causes: {'*': 'extern-c'},
	says: ['extern "C" int api_start(int)'],
});

scenario(
	'a C library function declared by hand in C++',
	pair('int getpid();\nint main() { return getpid(); }', '', {causes: {'*': 'extern-c'}}),
);

scenario('a hand-declared C function whose library is absent too', {
	tools: ['/usr/include/zlib.h'],
	...pair('const char *zlibVersion();\nint main() { return *zlibVersion(); }', '', {
		causes: {'*': 'extern-c'},
		says: ['libz'],
	}),
});

scenario('C calls a Fortran subroutine without its underscore', {
	tools: ['gfortran'],
	files: {
		'main.c': callerOf('Relax', 'smooth'),
		'grid.f90':
			'subroutine relax()\nend subroutine\nmodule grid\ncontains\nsubroutine smooth()\nend subroutine\nend module\n',
	},
	build: 'gcc -c main.c && gfortran -c grid.f90',
	link: 'gfortran main.o grid.o -o app',
	causes: {'*': 'decoration'},
	says: ['relax_', '__grid_MOD_smooth'],
});

scenario('a static in a library whose source is gone', {
	files: {
		'main.c': callerOf('shuffle', 'deal'),
		'cards.c': 'static int shuffle(void) { return 0; }\nint deal(void) { return shuffle(); }',
	},
	build: `gcc -c main.c\n${archive('cards', 'cards')}rm cards.c main.c`,
	link: 'gcc main.o libcards.a -o app',
	causes: {shuffle: 'not-public'},
	says: ['libcards.a(cards.o)'],
});

scenario('a static in a shared library is not a matter of export', {
	files: {
		'main.c': callerOf('shuffle', 'deal'),
		'cards.c': 'static int shuffle(void) { return 0; }\nint deal(void) { return shuffle(); }',
	},
	build: 'gcc -c main.c && gcc -shared -fPIC cards.c -o libcards.so',
	link: 'gcc main.o -L. -lcards -o app',
	causes: {shuffle: 'not-public'},
});

scenario('an assembly label without .globl', {
	files: {'main.c': callerOf('spin'), 'cpu.s': '\t.text\nspin:\n\tret\n'},
	build: 'gcc -c main.c cpu.s',
	link: 'gcc main.o cpu.o -o app',
	causes: {spin: 'not-public'},
	says: ['.globl spin'],
});

const hiding = {
	'main.c': callerOf('inner', 'outer'),
	'core.c': `${definerOf('inner')}__attribute__((visibility("default"))) ${definerOf('outer')}`,
};

scenario('the object that a library was made from is no fix for what it hides', {
	files: hiding,
	build: 'gcc -c main.c && gcc -fPIC -fvisibility=hidden -c core.c && gcc -shared -s core.o -o libcore.so',
	link: 'gcc main.o -L. -lcore -o app',
	causes: {inner: 'not-exported'},
	says: ['libcore.so'],
});

scenario('a stripped library is known to hide what its source defines', {
	files: hiding,
	build: 'gcc -c main.c && gcc -shared -s -fPIC -fvisibility=hidden core.c -o libcore.so',
	link: 'gcc main.o -L. -lcore -o app',
	causes: {inner: 'not-exported'},
});

scenario('a hidden definition does not serve a shared library', {
	files: {'main.c': `${callerOf('run')}${definerOf('on_done')}`, 'run.c': definerOf('run', 'on_done')},
	build: 'gcc -fvisibility=hidden -c main.c && gcc -shared -fPIC run.c -o librun.so',
	link: 'gcc main.o -L. -lrun -o app',
	causes: {on_done: 'not-exported'},
});

scenario('an inline body in a header that the caller does not include', {
	files: {
		'twice.h': 'inline int twice(int n) { return 2 * n; }',
		'main.cpp': 'int twice(int);\nint main() { return twice(0); }',
	},
	build: 'g++ -c main.cpp',
	link: 'g++ main.o -o app',
	causes: {'*': 'inlining'},
	says: ['Include twice.h'],
});

scenario(
	'a template body gets the line that instantiates it',
	pair(
		'template <class T> T biggest(T, T);\nint main() { return biggest(1, 2); }',
		'template <class T> T biggest(T a, T b) { return a < b ? b : a; }',
		{
			causes: {'*': 'template'},
			says: ['template int biggest<int>(int, int);'],
		},
	),
);

scenario(
	'a template that has no body anywhere is not defined',
	pair('template <class T> T biggest(T, T);\nint main() { return biggest(1, 2); }', '', {
		causes: {'*': 'missing-definition'},
	}),
);

scenario(
	'a friend of a class template that is not a template itself',
	pair(
		'template <class T> struct Bag { friend int weigh(const Bag &); };\ntemplate <class T> int weigh(const Bag<T> &) { return 0; }\nint main() { return weigh(Bag<int>()); }',
		'',
		{build: 'g++ -w -c main.cpp lib.cpp', causes: {'*': 'template'}},
	),
);

scenario('a using-directive does not put a const into its namespace', {
	files: {
		'config.h': 'namespace config { extern const int limit; }',
		'values.cpp': '#include "config.h"\nusing namespace config;\nconst int limit = 3;',
		'main.cpp': '#include "config.h"\nint main() { return config::limit; }',
	},
	build: 'g++ -c *.cpp',
	link: 'g++ main.o values.o -o app',
	causes: {'config::limit': 'scope'},
	says: ['values.cpp:3'],
});
