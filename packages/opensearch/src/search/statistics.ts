import { spelt } from '../compile/patterns.js';
import type { TermField } from '../mapping/fields.js';
import type { View } from './view.js';

/** Figures from the dictionaries of the whole index. They count deleted documents until a merge drops those. */
export interface DictionaryFigures {
  /** By term. */
  readonly terms: Map<string, { documents: number; occurrences: number }>;
  /** By the prefix of a field of text. */
  readonly fields: Map<string, { documents: number; occurrences: number }>;
}

interface TermVectors {
  readonly term_vectors?: Record<
    string,
    {
      readonly field_statistics?: { readonly doc_count: number; readonly sum_ttf: number };
      readonly terms: Record<string, { readonly doc_freq?: number; readonly ttf?: number }>;
    }
  >;
}

/** Documents fall to shards by chance, so a few shards tell well enough what all of them hold. */
const MOST_SHARDS = 8;

function add(sums: DictionaryFigures['terms'], key: string, documents: number, occurrences: number): void {
  const sum = sums.get(key) ?? { documents: 0, occurrences: 0 };
  sums.set(key, { documents: sum.documents + documents, occurrences: sum.occurrences + occurrences });
}

/** Looks thousands of terms up at once, as the words of a document that is not indexed. */
export async function dictionaryFigures({ link, fields }: View, terms: Iterable<string>): Promise<DictionaryFigures> {
  const mapped = await link.mapped([...fields.terms.values()]);
  // A field is reported on only if the document has a word in it.
  const asked = new Map<TermField, Map<string, string>>(
    mapped.map((field) => [field, new Map([['a', `${field.prefix}a`]])]),
  );
  for (const term of terms) {
    const found = fields.split(term);
    if (found) asked.get(found.field)?.set(spelt(found.field, found.word), term);
  }
  const doc = Object.fromEntries(Array.from(asked, ([{ name }, words]) => [name, [...words.keys()]]));
  const body = { doc, term_statistics: true, positions: false, offsets: false, payloads: false };
  const shards = Math.min(link.state.shards, MOST_SHARDS);
  const scale = link.state.shards / shards;
  const answers = await Promise.all(
    Array.from({ length: shards }, (_, shard) =>
      link.request<TermVectors>('_termvectors', {
        method: 'POST',
        query: { preference: `_shards:${shard}`, realtime: false },
        body,
      }),
    ),
  );
  const figures: DictionaryFigures = { terms: new Map(), fields: new Map() };
  for (const { term_vectors: vectors = {} } of answers) {
    for (const [{ name, prefix, holds }, words] of asked) {
      if (!Object.hasOwn(vectors, name)) continue;
      const { field_statistics: whole, terms: own } = vectors[name];
      const wdf = holds === 'labels' ? 0 : scale;
      add(figures.fields, prefix, scale * Math.max(0, whole?.doc_count ?? 0), wdf * Math.max(0, whole?.sum_ttf ?? 0));
      for (const [word, { doc_freq: documents = 0, ttf = 0 }] of Object.entries(own))
        if (words.has(word)) add(figures.terms, words.get(word)!, scale * documents, wdf * ttf);
    }
  }
  return figures;
}
