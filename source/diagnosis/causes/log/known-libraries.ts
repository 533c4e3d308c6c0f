import type {SymbolName} from '../../../names/symbol-name.js';
import {isMathName} from '../../../project/loose/runtime-names.js';

/** A library whose names tell it. */
export interface KnownLibrary {
	title: string;
	/** What a GNU-style command needs, if that is the same everywhere. */
	flags?: string;
}

type Row = [names: RegExp, title: string, flags?: string];

/** glibc 2.34 took most of these into libc. A log that lacks them comes from an older one, whatever is here. */
const cLibraryParts: Row[] = [
	[
		/^(pthread_|sem_(init|wait|post|destroy|open|close|\w+wait|getvalue|unlink)$|thrd_|mtx_|cnd_)/,
		'the threads library',
		'-pthread',
	],
	[/^dl(open|sym|close|error|addr|info|vsym|mopen)$/, 'the library behind dlopen', '-ldl'],
	[
		/^(clock_(gettime|getres|nanosleep)|shm_(open|unlink)|timer_(create|[sg]ettime|delete)|mq_\w+|aio_\w+)$/,
		'the real-time library',
		'-lrt',
	],
	[/^(openpty|forkpty|login_tty)$/, 'libutil', '-lutil'],
];

const cLibraries: Row[] = [
	[
		/^(de|in)flate([A-Z]\w*)?$|^(gz(open|dopen|read|write|close|gets|eof|error)|zlibVersion|compressBound)$/,
		'zlib',
		'-lz',
	],
	[/^(_Block_(copy|release|object_)|_NSConcrete\w+Block$)/, 'the runtime of -fblocks', '-lBlocksRuntime'],
	[/^BZ2_/, 'bzip2', '-lbz2'],
	[/^lzma_/, 'liblzma', '-llzma'],
	[/^ZSTD_/, 'Zstandard', '-lzstd'],
	[/^LZ4F?_/, 'LZ4', '-llz4'],
	[/^curl_/, 'libcurl', '-lcurl'],
	[/^(SSL_|D?TLS(v1\w*)?_\w*method|OPENSSL_init_ssl)/, 'OpenSSL', '-lssl -lcrypto'],
	[
		/^(EVP|BIO|X509|CRYPTO|OPENSSL|PEM|RSA|BN|ASN1|HMAC|RAND)_|^(MD5|SHA\d+)_(Init|Update|Final)$/,
		"OpenSSL's libcrypto",
		'-lcrypto',
	],
	[/^png_/, 'libpng', '-lpng'],
	[/^jpeg_/, 'libjpeg', '-ljpeg'],
	[/^TIFF[A-Z]/, 'libtiff', '-ltiff'],
	[/^FT_[A-Z]/, 'FreeType', '-lfreetype'],
	[/^sqlite3_/, 'SQLite', '-lsqlite3'],
	[/^mysql_/, "MySQL's client library", '-lmysqlclient'],
	[/^PQ[a-z]/, 'libpq', '-lpq'],
	[/^xml[A-Z]/, 'libxml2', '-lxml2'],
	[/^XML_[A-Z]/, 'Expat', '-lexpat'],
	[/^libiconv/, 'GNU libiconv', '-liconv'],
	[/^libintl_/, "gettext's libintl", '-lintl'],
	[/^(initscr|endwin|stdscr|printw|wrefresh|wgetch|cbreak|noecho|newwin)$/, 'ncurses', '-lncurses'],
	[/^(tgetent|tgetstr|tgetnum|tgetflag|tputs|tgoto|setupterm)$/, 'the terminfo library', '-ltinfo'],
	[/^(readline|add_history|rl_\w+)$/, 'GNU Readline', '-lreadline'],
	[/^glfw[A-Z]/, 'GLFW', '-lglfw'],
	[/^_*glew[A-Z]/, 'GLEW', '-lGLEW'],
	[/^glut[A-Z]/, 'GLUT', '-lglut'],
	[/^glu[A-Z]/, 'GLU', '-lGLU'],
	[/^glad(_gl|Load)/, "glad's generated glad.c"],
	[/^gl[A-Z]/, 'OpenGL', '-lGL'],
	[/^vk[A-Z]/, 'the Vulkan loader', '-lvulkan'],
	[/^X(Open|Close|Create|Next|Map|Free|Flush|Intern|Select|Destroy|Get|Set)[A-Z]?\w*$/, 'Xlib', '-lX11'],
	[/^SDL_(?!main$)/, 'SDL'],
	[/^g[td]k_/, 'GTK', '$(pkg-config --libs gtk+-3.0)'],
	[/^(_?Py[A-Z_]|_Py)/, 'Python', '$(python3-config --ldflags --embed)'],
	[/^luaL?_/, 'Lua', '-llua'],
	[/^(av|avcodec|avformat|avio|sws|swr)_/, 'FFmpeg', '-lavformat -lavcodec -lswscale -lswresample -lavutil'],
	[/^__gmp[znqf]?_/, 'GMP', '-lgmp'],
	[/^gsl_/, 'GSL', '-lgsl -lgslcblas'],
	[/^fftw_/, 'FFTW', '-lfftw3'],
	[/^(cblas_|[sdcz](gemm|gemv|axpy|dot|scal|copy)_$)/, 'BLAS', '-lblas'],
	[/^[sdcz](gesv|getrf|getri|potrf|syev|geev|gesvd)_$/, 'LAPACK', '-llapack -lblas'],
	[/^(MPI_|ompi_)/, 'MPI, which mpicc adds'],
	[/^(cuda[A-Z]|__cuda)/, "CUDA's runtime", '-lcudart'],
	[/^H5[A-Z_]/, 'HDF5', '-lhdf5'],
	[/^uv_/, 'libuv', '-luv'],
	[/^libusb_/, 'libusb', '-lusb-1.0'],
	[/^pcap_/, 'libpcap', '-lpcap'],
	[/^__atomic_\w+$/, "GCC's libatomic", '-latomic'],
];

/** By the qualified name. */
const cxxLibraries: Row[] = [
	[/^boost::(system|filesystem|program_options|chrono|iostreams|log|locale|timer)::/, 'Boost', '-lboost_$1'],
	[/^boost::(thread|this_thread)/, 'Boost', '-lboost_thread'],
	[/^boost::/, 'a compiled Boost library'],
	[/^cv::/, 'OpenCV', '$(pkg-config --libs opencv4)'],
	[/^testing::/, 'GoogleTest', '-lgtest'],
	[/^google::protobuf::/, 'Protocol Buffers', '$(pkg-config --libs protobuf)'],
	[/^absl::/, 'Abseil'],
	[/^fmt::/, 'fmt', '-lfmt'],
	[/^spdlog::/, 'spdlog', '-lspdlog'],
	[/^YAML::/, 'yaml-cpp', '-lyaml-cpp'],
	[/^Json::/, 'JsonCpp', '-ljsoncpp'],
	[/^tbb::/, 'TBB', '-ltbb'],
	[/^sf::/, 'SFML', '-lsfml-graphics -lsfml-window -lsfml-system'],
	[/^Q(Object|String|Widget|\w*Application|ArrayData|MetaObject|ByteArray)::/, 'Qt'],
];

const frameworks: Row[] = [
	[/^k?CF[A-Z]/, 'CoreFoundation', '-framework CoreFoundation'],
	[/^k?(Sec[A-Z]|SSL[A-Z])/, 'Security', '-framework Security'],
	[/^k?IO[A-Z][a-z]/, 'IOKit', '-framework IOKit'],
	[/^k?CG[A-Z][a-z]/, 'CoreGraphics', '-framework CoreGraphics'],
	[/^NS[A-Z][a-z]/, 'Foundation or AppKit', '-framework Cocoa'],
	[/^UI[A-Z][a-z]/, 'UIKit', '-framework UIKit'],
	[/^MTL[A-Z]/, 'Metal', '-framework Metal'],
	[/^glut[A-Z]/, 'GLUT', '-framework GLUT'],
	[/^glu?[A-Z]/, 'OpenGL', '-framework OpenGL'],
];

function lookUp(rows: Row[], name: string): KnownLibrary | undefined {
	const [names, title, flags] = rows.find(([pattern]) => pattern.test(name)) ?? [];
	return names && {title: title!, flags: flags?.replace('$1', names.exec(name)![1] ?? '')};
}

/** The parts of an ELF system's C library that have to be asked for. */
export function cLibraryPartWith(identifier: string): KnownLibrary | undefined {
	return isMathName(identifier) ? {title: 'the maths library', flags: '-lm'} : lookUp(cLibraryParts, identifier);
}

export function cLibraryWith(identifier: string, isApple: boolean): KnownLibrary | undefined {
	return lookUp(isApple ? [...frameworks, ...cLibraries] : cLibraries, identifier);
}

export function cxxLibraryWith({scope, identifier}: SymbolName): KnownLibrary | undefined {
	return lookUp(cxxLibraries, [...scope.map(part => part.name), identifier].join('::'));
}
