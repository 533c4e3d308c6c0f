/** The build assembles WebAssembly text, and gives the module's bytes. */
declare module '*.wat' {
	const bytes: Uint8Array;
	export default bytes;
}

/** Node's types leave WebAssembly out. Node itself does so under `--jitless`. */
declare namespace WebAssembly {
	class Memory {
		constructor(pages: {initial: number; maximum: number});
		readonly buffer: ArrayBuffer;
	}
	class Module {
		constructor(bytes: Uint8Array);
	}
	class Instance {
		constructor(module: Module, imports: object);
		readonly exports: unknown;
	}
}
