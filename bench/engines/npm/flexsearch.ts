// FlexSearch ranks by where a word stands rather than by BM25, which lets it stop at the tenth match.
import { Index } from 'flexsearch';
import { readPlain } from '../../corpus/rows.js';
import type { BenchQuery } from '../../corpus/workload.js';
import { TOP, type Answer, type Searcher } from '../protocol.js';
import { answerFromMatches, searcherOf, wordsOf } from './searcher.js';

export function open(documentsFile: string): Searcher {
  const documents = [...readPlain(documentsFile)];
  // The default encoder drops doubled letters, which would match other words.
  const index = new Index({ tokenize: 'strict', encode: (text: string): string[] => text.split(' ') });
  documents.forEach(({ text }, id) => index.add(id, text));

  function search(query: BenchQuery, limit: number): number[] {
    const { text, all } = wordsOf(query);
    return index.search(text, { limit, suggest: !all }) as number[];
  }
  const exhaustive = searcherOf('flexsearch', (query): Answer => {
    const matches = search(query, documents.length).map((id) => documents[id]);
    return answerFromMatches(query.kind, matches);
  });
  return {
    ...exhaustive,
    run: (query) =>
      ['count', 'facet', 'sort'].includes(query.kind) ? exhaustive.run(query) : search(query, TOP).length,
  };
}
