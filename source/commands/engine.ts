/**
 * Tunes V8 for a run of about a second. Node 20 optimises so eagerly that on two cores its compiler threads hold up the
 * program, for code that is then hardly used. Later versions have a quicker compiler in between, and not this flag.
 */
export async function tuneForShortRun(): Promise<void> {
	if (!process.versions.v8.startsWith('11.3.')) return;
	const v8 = await import('node:v8');
	v8.setFlagsFromString('--interrupt-budget=200000');
	// Nearly all that outlives its youth here is kept to the end, so a full collection frees little.
	v8.setFlagsFromString('--heap-growing-percent=300');
}

/**
 * Ends the process once the command's status is set. Left to itself, Node would wait for the optimiser and then free the
 * heap piece by piece. Only for a command that has awaited all of its output.
 */
export function exitWithoutTeardown(): void {
	setImmediate(() => process.exit());
}
