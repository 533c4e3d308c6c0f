import {defineConfig} from 'vitest/config';
import {assembled} from './scripts/assemble.mjs';

export default defineConfig({
	plugins: [{name: 'webassembly-text', load: file => (file.endsWith('.wat') ? assembled(file) : undefined)}],
	test: {
		include: ['test/**/*.test.{ts,tsx}'],
		globalSetup: 'test/support/build-first.ts',
		maxWorkers: '100%',
		testTimeout: 120_000,
		hookTimeout: 120_000,
	},
});
