import {needs} from '../../support/workspace.js';
import {checkScenario} from './scenario.js';

const gcc = 'x86_64-w64-mingw32-gcc';
const gcc32 = 'i686-w64-mingw32-gcc';
const calls = (declaration, call) => `${declaration};\nint main(void) { return ${call}; }\n`;
const dataInDll = {
	files: {'main.c': calls('extern int level', 'level'), 'log.c': 'int level = 1;'},
	build: `${gcc} -c main.c && ${gcc} -shared log.c -o log.dll -Wl,--out-implib,liblog.dll.a && rm log.c`,
};

const scenarios = {
	'wmain without -municode': {
		files: {'a.c': 'int wmain(void) { return 0; }'},
		build: `${gcc} -c a.c`,
		link: `${gcc} a.o`,
		causes: {WinMain: 'entry-point'},
		fixed: `${gcc} a.o -municode`,
	},
	'DEFINE_GUID without INITGUID': {
		files: {
			'ids.h': '#include <guiddef.h>\nDEFINE_GUID(GUID_SCALE, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);\n',
			'main.c': '#include "ids.h"\nint main(void) { return GUID_SCALE.Data2; }',
		},
		build: `${gcc} -c main.c`,
		link: `${gcc} main.o`,
		causes: {GUID_SCALE: 'conditional-compilation'},
		says: ['ids.h:2', 'include <initguid.h> before ids.h'],
	},
	'C++ functions whose convention differs from that of an archive member': {
		files: {
			'main.cpp':
				'int __stdcall a(int); int b(int); int __fastcall c(int);\nstruct S { int __stdcall d(); };\n' +
				'int main() { return a(1) + b(2) + c(3) + S().d(); }',
			'lib.cpp':
				'int a(int) { return 0; } int __fastcall b(int) { return 0; } int c(int) { return 0; }\n' +
				'struct S { int d(); }; int S::d() { return 0; }',
		},
		build: `${gcc32} -c main.cpp lib.cpp && i686-w64-mingw32-ar rcs liba.a lib.o && rm lib.o`,
		link: `${gcc32} main.o liba.a`,
		causes: Object.fromEntries(
			['__Z1ai@4', '__Z1bi', '@_Z1ci@4', '__ZN1S1dEv@4'].map(name => [name, 'calling-convention']),
		),
		says: ['or define it __stdcall', '__thiscall'],
	},
	'main with -municode': {
		files: {'a.c': 'int main(void) { return 0; }'},
		build: `${gcc32} -c a.c`,
		link: `${gcc32} -municode a.o`,
		causes: {'_wWinMain@16': 'entry-point'},
		fixed: `${gcc32} a.o`,
	},
	'the object with main left off': {
		files: {'app.c': calls('int f(void)', 'f()'), 'f.c': 'int f(void) { return 0; }'},
		build: `${gcc} -c app.c f.c`,
		link: `${gcc} f.o`,
		causes: {WinMain: 'missing-object'},
		fixed: `${gcc} f.o app.o`,
	},
	'main in the wrong case': {
		files: {'a.c': 'int Main(void) { return 0; }'},
		build: `${gcc} -c a.c`,
		link: `${gcc} a.o`,
		causes: {WinMain: 'entry-point'},
		says: ['a.o defines Main'],
	},
	"a variable's import library left off": {
		...dataInDll,
		link: `${gcc} main.o -L.`,
		causes: {level: 'missing-library'},
		fixed: `${gcc} main.o -L. -llog`,
	},
	"a variable's import library too early": {
		...dataInDll,
		link: `${gcc} -L. -llog main.o`,
		causes: {level: 'link-order'},
		fixed: `${gcc} -L. main.o -llog`,
	},
	'auto-import turned off': {
		...dataInDll,
		link: `${gcc} main.o -L. -llog -Wl,--disable-auto-import`,
		causes: {level: 'dll-import'},
		fixed: `${gcc} main.o -L. -llog`,
	},
	'a 32-bit DLL left off, with no import library': {
		files: {
			'main.c': calls('__declspec(dllimport) int inch(void)', 'inch()'),
			'units.c': 'int inch(void) { return 0; }',
		},
		build: `${gcc32} -c main.c && ${gcc32} -shared units.c -o units.dll && rm units.c`,
		link: `${gcc32} main.o -L.`,
		causes: {__imp__inch: 'missing-library'},
		fixed: `${gcc32} main.o -L. -lunits`,
	},
	'one dllexport turns off the export of everything else': {
		files: {
			'main.c': calls('int hidden(void)', 'hidden()'),
			'lib.c': '__declspec(dllexport) int shown(void) { return 0; }\nint hidden(void) { return 0; }',
		},
		build: `${gcc32} -c main.c && ${gcc32} -shared lib.c -o tools.dll -Wl,--out-implib,libtools.dll.a`,
		link: `${gcc32} main.o -L. -ltools`,
		causes: {_hidden: 'not-exported'},
		says: ['tools.dll'],
	},
	'a weak definition': {
		files: {
			'main.c': calls('int baud(void)', 'baud()'),
			'defaults.c': '__attribute__((weak)) int baud(void) { return 0; }',
		},
		build: `${gcc} -c *.c`,
		link: `${gcc} main.o defaults.o`,
		causes: {baud: 'not-public'},
		says: ['weak', 'defaults.o'],
	},
	"an object from Visual C++ that needs Microsoft's runtime": {
		files: {
			'main.c': calls('int fill(int)', 'fill(1)'),
			'fill.c': 'int fill(int n) { volatile char text[64]; return text[n]; }',
		},
		build: `${gcc} -c main.c && clang-cl /c /Zl fill.c`,
		link: `${gcc} main.o fill.obj`,
		causes: {__security_cookie: 'runtime-library', __security_check_cookie: 'runtime-library'},
		says: ['Visual C++', 'fill.obj'],
	},
	'C++ linked with gcc': {
		files: {'a.cpp': 'int main() { return *new int; }'},
		build: `${gcc32} -c a.cpp`,
		link: `${gcc32} a.o`,
		causes: {__Znwj: 'runtime-library'},
		fixed: 'i686-w64-mingw32-g++ a.o',
	},
	'a COM identifier without -luuid': {
		files: {'a.c': calls('extern const int IID_IUnknown', 'IID_IUnknown')},
		build: `${gcc} -c a.c`,
		link: `${gcc} a.o`,
		causes: {IID_IUnknown: 'missing-library'},
		fixed: `${gcc} a.o -luuid`,
	},
	'a 32-bit import library in a 64-bit link': {
		files: {
			'main.c': calls('__declspec(dllimport) int inch(void)', 'inch()'),
			'units.def': 'LIBRARY units.dll\nEXPORTS\ninch\n',
		},
		build: `${gcc} -c main.c && i686-w64-mingw32-dlltool -d units.def -l libunits.dll.a`,
		link: `${gcc} main.o libunits.dll.a`,
		causes: {__imp_inch: 'wrong-architecture'},
	},
};

for (const [name, scenario] of Object.entries(scenarios)) {
	needs(gcc, gcc32, 'i686-w64-mingw32-g++', 'clang-cl')(name, () => checkScenario(scenario));
}
