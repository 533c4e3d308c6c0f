import fs from 'node:fs';
import startToolkit from 'wabt';

const toolkit = await startToolkit();

/** A JavaScript module whose default export is the bytes of a file of WebAssembly text. */
export function assembled(file) {
	const module = toolkit.parseWat(file, fs.readFileSync(file));
	module.validate();
	const bytes = Buffer.from(module.toBinary({}).buffer);
	return `export default Buffer.from('${bytes.toString('base64')}', 'base64');`;
}
