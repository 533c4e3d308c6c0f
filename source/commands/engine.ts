/**
 * Tunes V8 for a run of about a second. Node 20 optimises so eagerly that on two cores its compiler threads hold up the
 * program, for code that is then hardly used. Later versions have a quicker compiler in between, and not this flag.
 */
export async function optimiseLessEagerly(): Promise<void> {
	if (!process.versions.v8.startsWith('11.3.')) return;
	(await import('node:v8')).setFlagsFromString('--interrupt-budget=200000');
}
