import {callerOf, definerOf, scenario} from './scenario.js';

const grammar = `%{
int yylex(void);
%}
%%
sum: sum '+' sum { add(1); };
%%
/* int retired(void) { } */
static int inner(void) { return 0; }
int
parse_all(void)
{ return yyparse(); }
`;

scenario('the code of a grammar and a scanner has to be generated', {
	files: {
		'main.c': callerOf('parse_all', 'yyparse', 'inilex', 'retired', 'inner', 'yylex'),
		'sum.y': grammar,
		'ini.l': '%option noyywrap prefix="ini"\n%%\n. ;\n',
	},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {
		parse_all: 'missing-object',
		yyparse: 'missing-object',
		inilex: 'missing-object',
		retired: 'missing-definition',
		inner: 'missing-definition',
	},
	says: ['defined at sum.y:9', 'bison -d -o sum.tab.c sum.y', 'flex -o ini.yy.c ini.l'],
	fixed: false,
});

scenario('a grammar whose code is in the link is not blamed', {
	files: {'main.c': callerOf('parse_all'), 'sum.y': grammar, 'sum.tab.c': definerOf('yyparse')},
	build: 'gcc -c *.c',
	link: 'gcc main.o sum.tab.o -o app',
	causes: {parse_all: 'missing-definition'},
});

scenario("a header's macro renames the definition in a source that is not compiled", {
	files: {
		'ring.h': '#define ring_open lib_ring_open /* prefixed */\nint ring_open(void);\n',
		'ring.c': `#include "ring.h"\n${definerOf('ring_open')}`,
		'other.c': definerOf('ring_open'),
		'main.c': '#include "ring.h"\nint main(void) { return ring_open(); }',
	},
	build: 'gcc -c main.c',
	link: 'gcc main.o -o app',
	causes: {lib_ring_open: 'missing-object'},
	says: ['ring.h renames ring_open to lib_ring_open'],
	fixed: 'gcc main.o ring.c -o app',
});

scenario("a Fortran type's table belongs to the module that declares the type", {
	tools: ['gfortran'],
	files: {
		'shapes.f90': `module shapes
			type, public :: box
			contains
			procedure :: area
			end type
			contains
			real function area(b)
			class(box) :: b
			area = 1
			end function
			end module`.replaceAll('\t', ''),
		'main.f90': 'use shapes\ntype(box) :: b\nprint *, b%area()\nend',
	},
	build: 'gfortran -c shapes.f90 main.f90 && rm shapes.o',
	link: 'gfortran main.o -o app',
	causes: {__shapes_MOD___vtab_shapes_Box: 'missing-object'},
	fixed: 'gfortran main.o shapes.f90 -o app',
});
