// nDCG@10 on Cranfield by words, by vectors and by both, with the example's model. Embeddings are kept between runs.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { defineSchema, IndexerConnection, type Embed, type Query } from 'xapling';
import { DIMENSIONS, loadModel } from '../../examples/similar/embedding-model.js';
import { sharedData } from '../../test/support/locations.js';
import { cachePath } from '../harness/cache.js';
import { cranfieldTasks, type Task } from '../relevance/tasks.js';
import { meanGain } from './mean-gain.js';

const path = cachePath('vectors', 'cranfield-embeddings.json');
const known = new Map<string, ArrayLike<number>>(
  existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as []) : [],
);
let model: Embed | undefined;
const embed: Embed = async (texts) => {
  for (const text of texts) if (!known.has(text)) known.set(text, (await (model ??= await loadModel())([text]))[0]);
  return texts.map((text) => known.get(text)!);
};

const english = { INDEX_FREETEXT: { language: 'en' } };
const meaning = { VECTOR: { dimensions: DIMENSIONS, from: ['title', 'body'] } };
const schema = defineSchema({ name: 'text', fields: { title: english, body: english, meaning } });
const [searching, resembling] = cranfieldTasks(sharedData('cranfield.json.gz'));
const indexer = await IndexerConnection.open(':memory:', schema, { embed });
await indexer.addAll(searching.documents);
await indexer.flush();
const conn = await indexer.searcher();

async function score(label: string, task: Task, queryOf: (input: string) => Query): Promise<void> {
  console.log(`| ${label} | ${(await meanGain(conn, task, queryOf)).toFixed(3)} |`);
}

console.log('| Cranfield | nDCG@10 |\n| --- | --- |');
const vector = (text: string): Query => conn.queryVector('meaning', text);
await score('Vector alone', searching, vector);
const readings = {
  'Any word': (text: string): Query => conn.queryParse(text, { defaultOp: 'or' }),
  queryText: (text: string): Query => conn.queryText(text),
};
for (const [name, words] of Object.entries(readings)) {
  await score(name, searching, words);
  for (const ratio of [0.1, 0.2, 0.3, 0.5]) {
    await score(`${name}, hybrid at ${ratio}`, searching, (text) =>
      conn.queryHybrid(words(text), vector(text), { ratio }),
    );
  }
}
for (const allow of [['title', 'body'], ['meaning'], ['title', 'body', 'meaning']] as const) {
  await score(`Similar by ${allow.join(', ')}`, resembling, (id) =>
    conn.querySimilar([id], { allow, excludeSources: true }),
  );
}
if (model) writeFileSync(path, JSON.stringify([...known]));
await conn.close();
await indexer.close();
