import { WHOLE_LENGTH } from '../database/lengths.js';
import type { Snapshot } from '../database/snapshot.js';
import { byFrequency, byNearness, byWord, Vocabulary, type WordFrequency } from '../database/vocabulary.js';
import { QueryLimitError } from '../errors.js';
import { QUERY_LIMITS } from '../query/limits.js';
import type { BlendNode, EditDistanceNode, Scope, WildcardNode } from '../query/node.js';
import type { Loader } from '../store/loader.js';

const WHOLE_TERMS: Scope = { prefixes: [{ prefix: '', factor: 1 }], lengths: WHOLE_LENGTH };

/** The words of all segments that a pattern stands for, in order, each as its terms. */
export function expandPattern(node: WildcardNode | EditDistanceNode, snapshot: Snapshot, loader: Loader): BlendNode[] {
  const { prefixes, lengths } = node.scope ?? WHOLE_TERMS;
  const vocabulary = new Vocabulary(
    snapshot,
    prefixes.map(({ prefix }) => prefix),
    loader,
  );
  const misses = loader.misses;
  let words: WordFrequency[] =
    node.kind === 'wildcard'
      ? vocabulary.startingWith(node.pattern).sort(byWord)
      : vocabulary.near(node.word, node).sort(byNearness);
  if (loader.misses > misses) return [];

  const limit = Math.min(node.limit || Infinity, QUERY_LIMITS.expansion);
  if (words.length > limit) {
    if (node.onLimit === 'error' || node.limit === 0) {
      const pattern = node.kind === 'wildcard' ? `${node.pattern}*` : `${node.word}~${node.distance}`;
      throw new QueryLimitError(
        `${pattern} expands to ${words.length} words, and the limit is ${limit}. Make it more specific.`,
      );
    }
    words = (node.onLimit === 'mostFrequent' ? words.sort(byFrequency) : words).slice(0, limit);
  }
  return words.sort(byWord).map(({ word }) => ({
    kind: 'blend',
    parts: prefixes.map(({ prefix, factor }) => ({ term: prefix + word, factor })),
    lengths,
    wqf: 1,
  }));
}
