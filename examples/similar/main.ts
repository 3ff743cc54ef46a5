// Hybrid search and similar items with a real embedding model. The first run installs the model from npm.
import { defineSchema, IndexerConnection, type Query } from 'xapling';
import { DIMENSIONS, loadModel } from './embedding-model.js';
import { PRODUCTS } from './products.js';

const product = defineSchema({
  name: 'product',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', weight: 3 } },
    blurb: { INDEX_FREETEXT: { language: 'en' } },
    department: { FACET: true },
    price: { type: 'number', SORTABLE: true },
    meaning: { VECTOR: { dimensions: DIMENSIONS, from: ['title', 'blurb'] } },
  },
});

const indexer = await IndexerConnection.open(':memory:', product, { embed: await loadModel() });
await indexer.addAll(PRODUCTS);
await indexer.flush();
const conn = await indexer.searcher();

async function show(heading: string, query: Query): Promise<void> {
  const { hits } = await conn.search(query, { limit: 3 });
  console.log(`\n${heading}`);
  if (hits.length === 0) console.log('  (nothing)');
  for (const hit of hits) {
    const reasons = hit.reasons().map(({ fields, shared }) => (shared.length > 0 ? shared : fields).join(' '));
    console.log(`  ${hit.entity.title} (${reasons.join('; ')})`);
  }
}

for (const text of process.argv.length > 2 ? process.argv.slice(2) : ['warm clothing', 'kitten', 'coffee maker']) {
  const words = conn.queryText(text);
  await show(`"${text}" by words`, words);
  await show(`"${text}" by words and meaning`, conn.queryHybrid(words, conn.queryVector('meaning', text)));
}

const allow = ['title', 'blurb', 'department', 'price', 'meaning'] as const;
await show(`More like the ${PRODUCTS[5].title}`, conn.querySimilar([PRODUCTS[5].id], { allow, excludeSources: true }));

await conn.close();
await indexer.close();
