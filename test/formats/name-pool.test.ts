import fc from 'fast-check';
import {expect, test} from 'vitest';
import {findName, internName, internTable, nameCount, nameOf, nextName} from '../../source/formats/name-pool.js';
import {NameStore} from '../../source/formats/pool/name-store.js';

const viewOf = bytes => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const inSequence = count => new Int32Array(count).fill(nextName);
const tableOf = names => Buffer.from(`${names.join('\0')}\0`);

test('the kernel and the plain code give a name the same id, whichever sees it first', () => {
	const store = new NameStore({names: 1 << 16, bytes: 1 << 22, input: 1 << 16});
	expect(store.isQuick).toBe(true);
	const ids = new Map();
	// Few letters make for long common prefixes, and for names that differ only in a block's last byte.
	const bytes = fc.array(fc.constantFrom(0, ...Array(12).fill(0x61), 0x62, 0x80, 0xff), {minLength: 1, size: 'large'});
	const property = fc.property(bytes, fc.array(fc.nat()), fc.boolean(), (values, places, kernelFirst) => {
		const strings = Buffer.from(values);
		const starts = places.map(place => place % strings.length);
		const endOf = start => (strings.includes(0, start) ? strings.indexOf(0, start) : strings.length);
		const plainly = () => starts.map(start => store.intern(viewOf(strings), start, endOf(start)));
		const before = kernelFirst ? undefined : plainly();
		const table = Int32Array.from(starts);
		expect(store.internTable(strings, table)).toBe(starts.length);
		expect([...table]).toEqual(before ?? plainly());
		for (const [at, start] of starts.entries()) {
			const name = strings.toString('hex', start, endOf(start));
			if (!ids.has(name)) ids.set(name, ids.size);
			expect(table[at]).toBe(ids.get(name));
		}
	});
	fc.assert(property, {numRuns: 1000, seed: 1});
	expect(store.count).toBe(ids.size);
});

test.each([
	['names', {names: 4, bytes: 100, input: 100}, 3],
	['bytes', {names: 64, bytes: 7, input: 100}, 2],
])('the kernel stops where a store has no room for more %s', (_, room, fitting) => {
	const store = new NameStore(room);
	const table = inSequence(5);
	expect(store.internTable(tableOf(['one', 'two', 'six', 'ten', 'one']), table)).toBe(fitting);
	expect(table[fitting]).toBe(fitting * 4);
	expect(store.intern(viewOf(Buffer.from('new')), 0, 3)).toBe(-1);
	expect(store.count).toBe(fitting);
});

test('ids outlast the growth of the pool, in the middle of a table', () => {
	const early = internName('early');
	const names = Array.from({length: 300_000}, (_, index) => `${'_'.repeat(index % 200)}${index}`);
	const table = inSequence(names.length);
	const before = nameCount();
	expect(internTable(tableOf(names), table)).toBe(true);
	expect(nameCount()).toBe(before + names.length);
	expect(names.filter((name, at) => nameOf(table[at]) !== name || findName(name) !== table[at])).toEqual([]);
	expect(findName('early')).toBe(early);
});

test('a name that starts outside its table is refused, and one without a terminator ends with the table', () => {
	expect(internTable(tableOf(['a', 'b']), inSequence(3))).toBe(false);
	expect(internTable(tableOf(['a']), Int32Array.of(0, 2))).toBe(false);
	expect(internTable(tableOf(['a']), Int32Array.of(-5))).toBe(false);
	const table = inSequence(2);
	expect(internTable(Buffer.from('first\0last and more').subarray(0, 10), table)).toBe(true);
	expect([...table].map(nameOf)).toEqual(['first', 'last']);
});
