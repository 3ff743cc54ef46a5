import type { IndexReader, TermWdf } from '../database/index-reader.js';
import type { QueryNode } from '../query/node.js';
import type { FeedbackNode } from '../query/similarity-nodes.js';

/** Only so many words for each one that is wanted are looked up, the commonest in the relevant documents first. */
const LOOKED_UP = 12;

/** A document that is taken to be relevant, and how surely: from 0 to 1. */
export interface Relevant {
  readonly terms: readonly TermWdf[];
  readonly weight: number;
}

/**
 * An OR of the words that best tell some documents from the rest of the index. A word counts by its share of each
 * document, as in a relevance model, and by its rarity. It runs in the load step, under the rules of `IndexReader`.
 */
export function resolveFeedback(node: FeedbackNode, relevant: readonly Relevant[], reader: IndexReader): QueryNode {
  const { prefixes, lengths } = node.scope;
  const shares = new Map<string, number>();
  for (const { terms, weight } of relevant) {
    const words = terms.flatMap(({ term, wdf }) => {
      const part = prefixes.find(({ prefix }) => term.startsWith(prefix));
      return part && part.factor * wdf > 0 ? { word: term.slice(part.prefix.length), wdf: part.factor * wdf } : [];
    });
    const length = words.reduce((sum, { wdf }) => sum + wdf, 0);
    for (const { word, wdf } of words) shares.set(word, (shares.get(word) ?? 0) + (weight ** 2 * wdf) / length);
  }
  for (const word of node.stopWords) shares.delete(word);

  const heaviestFirst = ([a, x]: readonly [string, number], [b, y]: readonly [string, number]): number =>
    y - x || (a < b ? -1 : 1);
  const merits = [...shares]
    .sort(heaviestFirst)
    .slice(0, LOOKED_UP * node.maxTerms)
    .map(([word, share]) => {
      const frequency = Math.max(1, ...prefixes.map(({ prefix }) => reader.termFrequency(prefix + word)));
      return [word, share * Math.log((reader.documentCount + 1) / frequency)] as const;
    });
  if (reader.incomplete) return { kind: 'nothing' };
  const children = merits
    .sort(heaviestFirst)
    .slice(0, node.maxTerms)
    .map(([word]): QueryNode => {
      const parts = prefixes.flatMap(({ prefix, factor }) => (factor > 0 ? { term: prefix + word, factor } : []));
      return { kind: 'scale', factor: shares.get(word) as number, child: { kind: 'blend', parts, lengths, wqf: 1 } };
    });
  return { kind: 'or', children };
}
