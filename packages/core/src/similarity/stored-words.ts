import type { Address, Snapshot } from '../database/snapshot.js';
import { ExpandWords, type DocumentTerms, type Prefixes } from '../expand/vocabulary.js';
import { TermList } from '../segment/term-list.js';
import type { Setting } from './setting.js';

/** A snapshot's vocabularies are dropped when they have grown past this share of the cache's budget. */
const SHARE_OF_BUDGET = 1 / 4;
const MOST_VOCABULARIES = 8;

const vocabularies = new WeakMap<Snapshot, ExpandWords[]>();

/** A document's terms, in the form that is quickest to read. */
export function termsAt({ segment: index, doc }: Address, { snapshot, loader }: Setting): DocumentTerms {
  const view = snapshot.views[index];
  if (view.patchOf(doc)) return view.termList(doc, loader);
  const { segment } = view;
  segment.terms.blockCount(loader); // fetched beside the list's own index, which saves a round trip
  const decode = segment.termListDecoder(loader);
  const record = segment.tables.termLists?.record(doc, loader);
  const list = new TermList();
  if (record) decode?.(record, 0, record.length, list);
  return { segment: index, list, termAt: (ordinal) => segment.terms.keyAt(ordinal, loader) };
}

/** The vocabulary that a snapshot's searches share, so that each word is looked up once. */
export function sharedVocabulary(snapshot: Snapshot, prefixes: Prefixes, stopWords: readonly string[]): ExpandWords {
  let known = vocabularies.get(snapshot) ?? [];
  const budget = snapshot.views.at(0)?.segment.cache.budget ?? 0;
  const bytes = known.reduce((sum, other) => sum + other.bytes, 0);
  if (known.length > MOST_VOCABULARIES || bytes > SHARE_OF_BUDGET * budget) known = [];
  let found = known.find(
    (other) =>
      areEqual(other.prefixes, prefixes, (a, b) => a.prefix === b.prefix && a.factor === b.factor) &&
      areEqual(other.stopWords, stopWords, Object.is),
  );
  if (!found) vocabularies.set(snapshot, [...known, (found = new ExpandWords(prefixes, stopWords))]);
  return found;
}

function areEqual<T>(a: readonly T[], b: readonly T[], equals: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equals(a[i], b[i])) return false;
  return true;
}
