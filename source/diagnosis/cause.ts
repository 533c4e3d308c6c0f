import type {NameId} from '../formats/name-pool.js';
import type {Unresolved} from '../link/resolution.js';
import type {SymbolName} from '../names/symbol-name.js';
import type {CauseId, Finding} from './diagnosis.js';
import type {Investigation} from './investigation.js';

/** An unresolved symbol under investigation. */
export interface Subject {
	/** The raw name. For a log's readable name, that of a definition that matches it, if there is one. */
	id: NameId;
	name: SymbolName;
	unresolved: Unresolved;
}

export type Outcome =
	| {status: 'found'; finding: Omit<Finding, 'id'>}
	| {status: 'ruled-out' | 'not-checked'; detail: string}
	/** The check does not apply to this kind of symbol or link. */
	| undefined;

export interface Cause {
	id: CauseId;
	/**
	 * A 'direct' check is cheap and rests on the very name: the first one that is certain settles the symbol.
	 * The 'deep' checks read sources and compare names; they all run, and their findings are ranked.
	 * A 'last' check casts a wide net, and runs only for a symbol that has no likely cause by then.
	 */
	stage: 'direct' | 'deep' | 'last';
	/** False for a kind of link in which no symbol can have this cause. */
	appliesTo?(link: Investigation): boolean;
	check(symbol: Subject, link: Investigation): Outcome | Promise<Outcome>;
}

export const found = (finding: Omit<Finding, 'id'>): Outcome => ({status: 'found', finding});
export const ruledOut = (detail: string): Outcome => ({status: 'ruled-out', detail});
export const notChecked = (detail: string): Outcome => ({status: 'not-checked', detail});
