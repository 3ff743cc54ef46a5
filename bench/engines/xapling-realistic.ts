// Xapling with the model that an application would have. LuceneRealisticPeer.java and xapian-peer.cc do the same work.
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { readRich, richDocument } from '../corpus/rows.js';
import type { IndexReport, Searcher } from './protocol.js';
import { timeIndexing } from './xapling-indexing.js';
import { liveRequests } from './xapling-live.js';
import { XAPLING_VERSION } from './xapling-version.js';

const schema = defineSchema({
  name: 'realistic',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { weight: 5, language: 'en', spell: true } },
    body: { INDEX_FREETEXT: { language: 'en', spell: true } },
    section: { FACET: true },
    priority: { FACET: true },
    size: { type: 'number', SORTABLE: true },
  },
});

const PAGE = { facets: ['section', 'priority'], maxFacetValues: 10 } as const;
const SIMILAR = { excludeSources: true } as const;
const SNIPPET = { maxLength: 200 } as const;

export function index(documents: string, target: string): Promise<IndexReport> {
  return timeIndexing(() => IndexerConnection.open(target, schema), readRich(documents));
}

export async function open(target: string, cacheSize?: string): Promise<Searcher> {
  const conn = await SearchConnection.open(target, schema, cacheSize ? { cacheSize: Number(cacheSize) } : {});

  // Entities, facets and snippets are made when they are read, so each one is read.
  async function page(text: string): Promise<number> {
    const { hits, facets } = await conn.search(conn.queryParse(text), PAGE);
    if (facets.section.values.length === 0 || facets.priority.values.length === 0) return 0;
    return hits.filter((hit) => hit.summarise('body', SNIPPET) + hit.entity.title).length;
  }

  return {
    version: XAPLING_VERSION,
    async run({ kind, text }): Promise<number> {
      if (kind === 'page') return page(text);
      if (kind === 'spelling') return (await conn.spellCorrect(text)) === text ? 0 : 1;
      const query = kind === 'similar' ? conn.querySimilar([text], SIMILAR) : conn.queryParse(text, { partial: true });
      return (await conn.search(query)).hits.filter((hit) => hit.entity.title).length;
    },
    ...liveRequests(conn, () => IndexerConnection.open(target, schema), richDocument),
  };
}
