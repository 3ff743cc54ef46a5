import { create, insert, search, type Results } from '@orama/orama';
import { readPlain } from '../../corpus/rows.js';
import { SORT_RANGE } from '../../corpus/workload.js';
import { TOP, type Searcher } from '../protocol.js';
import { searcherOf, wordsOf } from './searcher.js';

// Orama takes every word as a prefix, and its `exact` option turns OR into AND. A closing mark makes words whole.
const tokenizer = {
  language: 'english',
  normalizationCache: new Map<string, string>(),
  tokenize: (text: string): string[] => text.split(' ').map((word) => `${word}$`),
};

export function open(documentsFile: string): Searcher {
  const db = create({
    schema: { text: 'string', section: 'enum', size: 'number' } as const,
    components: { tokenizer },
    sort: { unsortableProperties: ['text'] },
  });
  for (const document of readPlain(documentsFile)) insert(db, document);
  return searcherOf('@orama/orama', (query) => {
    const { text, all } = wordsOf(query);
    const { kind } = query;
    // With no plugin that is asynchronous, Orama answers at once.
    const results = search(db, {
      term: text,
      properties: ['text'],
      threshold: all ? 0 : 1,
      limit: TOP,
      ...(kind === 'count' && { preflight: true }),
      ...(kind === 'facet' && { facets: { section: {} } }),
      ...(kind === 'sort' && {
        where: { size: { between: [SORT_RANGE.min, SORT_RANGE.max] } },
        sortBy: { property: 'size', order: 'DESC' },
      }),
    }) as Results<unknown>;
    return {
      total: results.count,
      ids: results.hits.map(({ id }) => id),
      facets: kind === 'facet' ? (results.facets?.section?.values ?? {}) : undefined,
    };
  });
}
