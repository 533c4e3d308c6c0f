/** Computes a value at its first use. */
export function lazy<T>(compute: () => T): () => T {
	let result: {value: T} | undefined;
	return () => {
		result ??= {value: compute()};
		return result.value;
	};
}

export function addTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
	const values = map.get(key);
	if (values) values.push(value);
	else map.set(key, [value]);
}

export function groupBy<Key, Value>(values: Iterable<Value>, keyOf: (value: Value) => Key): Map<Key, Value[]> {
	const groups = new Map<Key, Value[]>();
	for (const value of values) addTo(groups, keyOf(value), value);
	return groups;
}

export function unique<T>(values: Iterable<T>): T[] {
	return [...new Set(values)];
}

/** Keeps the first value of each key. */
export function uniqueBy<T>(values: Iterable<T>, keyOf: (value: T) => unknown): T[] {
	return [...groupBy(values, keyOf).values()].map(group => group[0]!);
}

/** Remembers the answers of a function that is asked about the same few values many times. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
	const answers = new Map<Key, Value>();
	return key => {
		const known = answers.get(key);
		if (known !== undefined || answers.has(key)) return known as Value;
		const answer = compute(key);
		answers.set(key, answer);
		return answer;
	};
}
