import { foldWord, InvalidArgumentError, type DocumentId } from 'xapling/core';
import { describeValue, isRecord, isRemote, type SearchIndex } from 'xapling/core/internal';

/** Documents to put first, and documents to leave out. */
export interface Rule {
  /** They come first, in this order, if they pass the search's filters and `refine`. They need not have its words. */
  readonly pin?: readonly DocumentId[] | undefined;
  /** They are left out of hits, totals and facets, even if they are pinned. */
  readonly hide?: readonly DocumentId[] | undefined;
}

/** A stored rule, with the text that it is for. */
export interface RuleEntry {
  readonly text: string;
  readonly pin: readonly DocumentId[];
  readonly hide: readonly DocumentId[];
}

/** Starts the metadata key of each rule. */
export const RULE_PREFIX = 'xapling.rule.';

const MAX_PINS = 1000;

/** Checks the ids of `pin` or `hide`. */
export function checkIds(name: 'pin' | 'hide', ids: unknown): readonly DocumentId[] {
  if (ids == null) return [];
  if (!Array.isArray(ids) || !ids.every((id) => typeof id === 'string' || Number.isFinite(id))) {
    throw new InvalidArgumentError(
      `${name} is an array of ids, which are strings or finite numbers, not ${describeValue(ids)}.`,
    );
  }
  if (name === 'pin' && ids.length > MAX_PINS) {
    throw new InvalidArgumentError(
      `pin has ${ids.length} ids, and the limit is ${MAX_PINS}. Rank the rest by a field.`,
    );
  }
  return ids as DocumentId[];
}

/** The metadata key of the rule for a text. Case, accents and spacing make no difference. */
export function ruleKey(text: unknown): string {
  if (typeof text !== 'string') throw new InvalidArgumentError(`A rule is for a text, not for ${describeValue(text)}.`);
  return RULE_PREFIX + foldWord(text.trim().replace(/\s+/g, ' '));
}

/** A rule as it is stored. One that does nothing is `''`, which removes it. */
export function writeRule(text: string, rule: unknown): string {
  if (!isRecord(rule) || Object.keys(rule).some((key) => key !== 'pin' && key !== 'hide')) {
    throw new InvalidArgumentError(`The rule for "${text}" is an object with pin and hide, as in { pin: [7] }.`);
  }
  const entry: RuleEntry = { text, pin: checkIds('pin', rule.pin), hide: checkIds('hide', rule.hide) };
  return entry.pin.length + entry.hide.length > 0 ? JSON.stringify(entry) : '';
}

const known = new WeakMap<SearchIndex, { readonly revision: number; readonly hasRules: boolean }>();

/** False if the index is known to have no rule, which spares each of its searches a look-up. */
export function hasRules(database: SearchIndex): boolean {
  const { revision } = database;
  let state = known.get(database);
  if (state?.revision !== revision) {
    // An index on a server can read new metadata without moving to another revision.
    state = { revision, hasRules: isRemote(database) || database.metadataKeys(RULE_PREFIX).length > 0 };
    known.set(database, state);
  }
  return state.hasRules;
}

/** The rule for a text, if there is one. */
export function readRule(database: SearchIndex, text: string): RuleEntry | undefined {
  const json = database.getMetadata(ruleKey(text));
  return json ? (JSON.parse(json) as RuleEntry) : undefined;
}

/** The rules for the texts that start with `prefix`. */
export function listRules(database: SearchIndex, prefix: string): RuleEntry[] {
  return database.metadataKeys(ruleKey(prefix)).map((key) => JSON.parse(database.getMetadata(key)!) as RuleEntry);
}
