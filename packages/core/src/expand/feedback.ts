import type { IndexReader } from '../database/index-reader.js';
import type { QueryNode } from '../query/node.js';
import type { FeedbackNode } from '../query/similarity-nodes.js';
import { relevanceOdds } from '../weight/relevance-odds.js';
import { lookUp, ExpandWords, type DocumentTerms } from './vocabulary.js';
import { mostTelling, wordQuery, WordTally } from './word-tally.js';

/** Only so many words for each one that is wanted are looked up, the commonest in the relevant documents first. */
const LOOKED_UP = 12;

/** A document that is taken to be relevant, and how surely: from 0 to 1. */
export interface Relevant {
  readonly terms: DocumentTerms;
  readonly weight: number;
}

/**
 * An OR of the words that best tell some documents from the rest of the index. They are chosen as an ESet's terms are,
 * but over all the fields together. It runs in the load step, under the rules of `IndexReader`.
 */
export function resolveFeedback(
  node: FeedbackNode,
  relevant: readonly Relevant[],
  reader: IndexReader,
  vocabulary: ExpandWords = new ExpandWords(node.scope.prefixes, node.stopWords),
): QueryNode {
  const { lengths } = node.scope;
  const tally = new WordTally(vocabulary, reader.averageLength(lengths));
  for (const { terms, weight } of relevant) tally.add(terms, weight ** 2, true);
  const commonest = mostTelling(tally.words, LOOKED_UP * node.maxTerms, ({ say }) => say);
  const present = commonest.filter(({ word }) => lookUp(word, reader));
  if (reader.incomplete) return { kind: 'nothing' };

  const { documentCount } = reader;
  const chosen = mostTelling(present, node.maxTerms, ({ word, say, documents: relevantFrequency }) => {
    const { termFrequency } = word;
    return (
      say * Math.log(relevanceOdds({ documentCount, termFrequency, rsetSize: relevant.length, relevantFrequency }))
    );
  });
  return { kind: 'or', children: chosen.map((one) => wordQuery(one, lengths, 1)) };
}
