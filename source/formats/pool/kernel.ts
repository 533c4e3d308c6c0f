import {lazy} from '../../support/collections.js';
import {hostIsLittle} from '../fields.js';
import kernelBytes from './intern-table.wat';

/** What intern-table.wat exports, and the memory that it works in. */
export interface Kernel {
	readonly memory: ArrayBuffer;
	readonly count: {value: number};
	internTable(strings: number, size: number, entry: number, end: number): number;
}

const pageSize = 1 << 16;
const compiled = lazy(() => new WebAssembly.Module(kernelBytes));

/**
 * Undefined where it cannot run: without SIMD, under a `ulimit -v` that refuses the gigabytes of addresses which V8
 * reserves for any memory, or where typed arrays would read its little-endian numbers backwards.
 */
export function startKernel(size: number, constants: Record<string, number>): Kernel | undefined {
	if (!hostIsLittle) return undefined;
	try {
		const pages = Math.ceil(size / pageSize);
		const memory = new WebAssembly.Memory({initial: pages, maximum: pages});
		const {exports} = new WebAssembly.Instance(compiled(), {store: {memory, ...constants}});
		return {...(exports as Kernel), memory: memory.buffer};
	} catch {
		return undefined;
	}
}
