import MiniSearch from 'minisearch';
import { readPlain } from '../../corpus/rows.js';
import type { Searcher } from '../protocol.js';
import { answerFromMatches, searcherOf, wordsOf } from './searcher.js';

export function open(documentsFile: string): Searcher {
  const documents = [...readPlain(documentsFile)];
  const index = new MiniSearch({ fields: ['text'] });
  documents.forEach(({ text }, id) => index.add({ id, text }));
  return searcherOf('minisearch', (query) => {
    const { text, all } = wordsOf(query);
    const matches = index.search(text, { combineWith: all ? 'AND' : 'OR' }).map(({ id }) => documents[id]);
    return answerFromMatches(query.kind, matches);
  });
}
