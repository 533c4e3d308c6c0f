import {callerOf, definerOf, scenario} from './scenario.js';

const cxx = (files, rest) => {
	const sources = Object.keys(files).filter(name => name.endsWith('.cpp'));
	return {
		files,
		build: `g++ -c ${sources.join(' ')}`,
		link: `g++ ${sources.join(' ').replaceAll('.cpp', '.o')} -o app`,
		...rest,
	};
};

scenario(
	'an overload that was declared and never written is not a signature slip',
	cxx(
		{
			'log.h': 'void note(int code);\nvoid note(const char *text);',
			'log.cpp': '#include "log.h"\nvoid note(int) {}',
			'main.cpp': '#include "log.h"\nint main() { note("x"); }',
		},
		{causes: {'*': 'missing-definition'}, says: ['log.h:2', 'void note(const char *text) { ... }']},
	),
);

scenario(
	'a constructor that was never written is not confused with the others',
	cxx(
		{
			'pen.h': '#include <cstddef>\nstruct Pen {\nPen();\nexplicit Pen(std::size_t width);\n~Pen();\n};',
			'pen.cpp': '#include "pen.h"\nPen::Pen(std::size_t) {}',
			'main.cpp': '#include "pen.h"\nint main() { Pen pen; }',
		},
		{causes: {'*': 'missing-definition'}, says: ['Pen::Pen() { ... }', 'Pen::~Pen() { ... }']},
	),
);

scenario(
	"another class's member of the same name is no evidence",
	cxx(
		{
			'a.h': 'struct Door { int open(); };',
			'b.h': 'struct File { int open(); };',
			'b.cpp': '#include "b.h"\nint File::open() { return 0; }',
			'main.cpp': '#include "a.h"\nint main() { return Door().open(); }',
		},
		{causes: {'*': 'missing-definition'}},
	),
);

scenario(
	'a const overload that was never written is not a signature slip',
	cxx(
		{
			'box.h': 'struct Box {\nint get();\nint get() const;\n};',
			'box.cpp': '#include "box.h"\nint Box::get() { return 0; }',
			'main.cpp': '#include "box.h"\nint main() { const Box box{}; return box.get(); }',
		},
		{causes: {'*': 'missing-definition'}},
	),
);

scenario('names that are meant to differ are not taken for slips', {
	files: {
		'main.c': callerOf('get_width', 'stage_2', 'unlock_door', 'move_y'),
		'other.c': ['set_width', 'stage_1', 'lock_door', 'move_x'].map(name => definerOf(name)).join(''),
	},
	build: 'gcc -c main.c other.c',
	link: 'gcc main.o other.o -o app',
	causes: {'*': 'missing-definition'},
});

scenario(
	'an extern in a namespace is not a static member',
	cxx(
		{
			'main.cpp': 'namespace config { extern int retries; }\nint main() { return config::retries; }',
		},
		{causes: {'*': 'missing-definition'}},
	),
);

scenario(
	'a static member gets the line to add',
	cxx(
		{
			'main.cpp':
				'namespace ui { struct Theme {\nstatic const char *names[3];\n}; }\nint main() { return !ui::Theme::names[0]; }',
		},
		{causes: {'*': 'static-member'}, says: ['const char *ui::Theme::names[3];', 'main.cpp:2']},
	),
);

scenario(
	"a class template's static member needs a definition too",
	cxx(
		{
			'main.cpp': 'template <class T> struct Pool { static int live; };\nint main() { return Pool<char>::live; }',
		},
		{causes: {'*': 'static-member'}},
	),
);

scenario(
	'without sources, a constructor shows that the scope is a class',
	cxx(
		{
			'main.cpp':
				'struct Meter { Meter(); static int total; };\nMeter::Meter() {}\nint main() { return Meter::total; }',
		},
		{build: 'g++ -c main.cpp && rm main.cpp', causes: {'*': 'static-member'}},
	),
);

scenario(
	'an override is the key function even without the keyword',
	cxx(
		{
			'main.cpp':
				'struct Base { virtual void draw() {} };\nstruct Star : Base {\nvoid helper();\nvoid draw();\n};\nint main() { Star star; }',
		},
		{causes: {'vtable for Star': 'key-function'}, says: ['Star::draw', 'main.cpp:4']},
	),
);

scenario(
	'an interface that forgot = 0 lacks its typeinfo and vtable',
	cxx(
		{
			'main.cpp':
				'struct Sink { virtual void put(int); };\nstruct Null : Sink { void put(int) override {} };\nint main() { auto *sink = new Null; sink->put(1); }',
		},
		{causes: {'*': 'key-function'}, says: ['Sink::put', '= 0']},
	),
);

scenario(
	'a virtual destructor can be the key function',
	cxx(
		{
			'main.cpp':
				'struct Node { virtual ~Node(); virtual int id() { return 1; } };\nint main() { return (new Node)->id(); }',
		},
		{causes: {'vtable for Node': 'key-function'}, says: ['Node::~Node']},
	),
);

scenario(
	"a signal is moc's to define",
	cxx(
		{
			'main.cpp':
				'#define Q_OBJECT\n#define signals public\nclass Timer {\nQ_OBJECT\nsignals:\nvoid fired();\n};\nint main() { Timer().fired(); }',
		},
		{causes: {'*': 'key-function'}, says: ['moc']},
	),
);

scenario(
	'a pure virtual function called by its qualified name needs a body',
	cxx(
		{
			'main.cpp':
				'struct Job { virtual void run() = 0; };\nstruct Print : Job { void run() override { Job::run(); } };\nint main() { Print().run(); }',
		},
		{causes: {'*': 'pure-virtual'}, says: ['Print::run()']},
	),
);

scenario('definitions for other platforms only are behind conditions', {
	files: {
		'main.c': callerOf('page_size'),
		'os.c': `#ifdef _WIN32\n${definerOf('page_size')}#elif defined(__APPLE__)\n${definerOf('page_size')}#endif\n`,
	},
	build: 'gcc -c main.c os.c',
	link: 'gcc main.o os.o -o app',
	causes: {'*': 'conditional-compilation'},
	says: ['_WIN32', '__APPLE__'],
});

scenario('a main behind a condition is that, not a missing entry', {
	files: {'test.c': '#ifdef SELF_TEST\nint main(void) { return 0; }\n#endif\n'},
	build: 'gcc -c test.c',
	link: 'gcc test.o -o test',
	causes: {main: 'conditional-compilation'},
	says: ['-DSELF_TEST'],
});

scenario(
	'a condition that held is not blamed for a signature',
	cxx(
		{
			'net.cpp': 'typedef long port_t;\n#ifdef __linux__\nint listen_on(port_t) { return 0; }\n#endif',
			'main.cpp': 'int listen_on(int);\nint main() { return listen_on(1); }',
		},
		{causes: {'*': 'signature'}},
	),
);

scenario(
	'a main inside a namespace is no entry point',
	cxx({'main.cpp': 'namespace app { int main() { return 0; } }'}, {causes: {main: 'entry-point'}, says: ['app::main']}),
);

scenario('a program with its own _start needs no start files', {
	files: {'boot.c': 'void _start(void) { for (;;); }'},
	build: 'gcc -c boot.c',
	link: 'gcc boot.o -o boot',
	causes: {main: 'entry-point'},
	says: ['-nostartfiles'],
	fixed: 'gcc boot.o -nostartfiles -o boot',
});

scenario('the object with main may simply be left out', {
	files: {'main.c': callerOf('work'), 'work.c': definerOf('work')},
	build: 'gcc -c main.c work.c',
	link: 'gcc work.o -o app',
	causes: {main: 'missing-object'},
	fixed: 'gcc work.o main.o -o app',
});

scenario('__real_ names need --wrap', {
	files: {'main.c': `${callerOf('__real_getpid')}int __wrap_getpid(void) { return 1; }`},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'linker-defined'},
	fixed: 'gcc main.o -Wl,--wrap=getpid -o app',
});

scenario('section bounds need the section', {
	files: {
		'main.c':
			'__attribute__((used, section(".hooks"))) static int first = 1;\nextern char __start_hooks[];\nint main(void) { return *__start_hooks; }',
	},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'linker-defined'},
	says: ['there is a section .hooks'],
});

scenario('a script that spells a symbol otherwise is shown', {
	files: {
		'rom.ld': 'SECTIONS { .text : { *(.text*) }\n__heap_begin = .; }',
		'boot.c': 'extern char _heap_begin[], _ebss[];\nlong _start(void) { return _ebss - _heap_begin; }',
	},
	build: 'gcc -fno-pie -c boot.c',
	link: 'ld -T rom.ld boot.o -o rom',
	causes: {'*': 'linker-defined'},
	says: ['rom.ld:2 defines __heap_begin'],
});

scenario('a body inside the guard for extern "C" is not compiled as C', {
	files: {
		'main.c': callerOf('quota'),
		'quota.c': `#ifdef __cplusplus\nextern "C" {\n${definerOf('quota')}}\n#endif\n`,
	},
	build: 'gcc -c *.c',
	link: 'gcc main.o quota.o -o app',
	causes: {quota: 'conditional-compilation'},
	says: ['compile quota.c as C++'],
});

scenario('a name of a well-known library that is not here is a lead, and no verdict', {
	files: {'main.c': 'int main(void) { return mysql_no_such_call(); }'},
	build: 'gcc -w -std=gnu89 -c main.c',
	link: 'gcc main.o -o app',
	causes: {'*': 'missing-definition'},
	says: ["belong to MySQL's client library", '(-lmysqlclient)'],
	fixed: false,
});
