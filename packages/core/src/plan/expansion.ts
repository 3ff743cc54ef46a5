import { WHOLE_LENGTH } from '../database/lengths.js';
import type { Snapshot } from '../database/snapshot.js';
import { byFrequency, byNearness, byWord, Vocabulary, type WordFrequency } from '../database/vocabulary.js';
import { QueryLimitError } from '../errors.js';
import { Glob } from '../query/glob.js';
import { QUERY_LIMITS } from '../query/limits.js';
import type { BlendNode, EditDistanceNode, Scope, WildcardNode } from '../query/node.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { TermGroup } from './term-group.js';

const WHOLE_TERMS: Scope = { prefixes: [{ prefix: '', factor: 1 }], lengths: WHOLE_LENGTH };

/** What a word of an expansion takes, with its share of the merged list's key. */
const WORD_BYTES = 64;

type PatternNode = WildcardNode | EditDistanceNode;

/** The same text is often searched several times in a row: for each page, and for each facet of a multi-select. */
const expansions = new WeakMap<Snapshot, Memo<string, TermGroup>>();

/** The terms that a pattern stands for in all segments: each word, in order, under each prefix of its scope. */
export function expandPattern(node: PatternNode, snapshot: Snapshot, loader: Loader): TermGroup {
  const { prefixes, lengths } = node.scope ?? WHOLE_TERMS;
  if (snapshot.views.length === 0) return new TermGroup([], lengths);
  const memo = expansions.get(snapshot) ?? new Memo<string, TermGroup>(snapshot.views[0].segment.cache);
  expansions.set(snapshot, memo);
  const key = JSON.stringify(node);
  const cached = memo.get(key);
  if (cached) return cached;
  const words = wordsOf(node, snapshot, loader);
  const terms = new TermGroup(
    prefixes.map(({ prefix, factor }) => ({ term: prefix, factor })),
    lengths,
    words?.map(({ word }) => word) ?? [],
  );
  return words ? memo.set(key, terms, WORD_BYTES * words.length) : terms;
}

/** The same terms as a query for each word. */
export function wordQueries(node: PatternNode, { parts, lengths }: TermGroup): BlendNode[] {
  const each = (node.scope ?? WHOLE_TERMS).prefixes.length;
  return Array.from({ length: parts.length / each }, (_, i) => ({
    kind: 'blend',
    parts: parts.slice(i * each, (i + 1) * each),
    lengths,
    wqf: 1,
  }));
}

function wordsFitting(pattern: string, vocabulary: Vocabulary): WordFrequency[] {
  const glob = new Glob(pattern);
  return vocabulary.startingWith(glob.start).filter(({ word }) => glob.fits(word));
}

/** `undefined` if pages are missing. */
function wordsOf(node: PatternNode, snapshot: Snapshot, loader: Loader): WordFrequency[] | undefined {
  const { prefixes } = node.scope ?? WHOLE_TERMS;
  const vocabulary = new Vocabulary(
    snapshot,
    prefixes.map(({ prefix }) => prefix),
    loader,
  );
  let words = loader.whole((): WordFrequency[] =>
    node.kind === 'wildcard'
      ? node.glob
        ? wordsFitting(node.pattern, vocabulary)
        : vocabulary.startingWith(node.pattern)
      : vocabulary.near(node.word, node).sort(byNearness),
  );
  if (!words) return undefined;
  if (node.kind === 'wildcard') words.sort(byWord);

  const limit = Math.min(node.limit || Infinity, QUERY_LIMITS.expansion);
  if (words.length > limit) {
    if (node.onLimit === 'error') {
      const pattern =
        node.kind === 'wildcard' ? `${node.pattern}${node.glob ? '' : '*'}` : `${node.word}~${node.distance}`;
      throw new QueryLimitError(
        `${pattern} expands to ${words.length} words, and the limit is ${limit}. Make it more specific.`,
      );
    }
    words = (node.onLimit === 'mostFrequent' ? words.sort(byFrequency) : words).slice(0, limit);
  }
  return words.sort(byWord);
}
