// nDCG@10 of a search for any word, without and with `queryExpand`.
import { defineSchema, IndexerConnection, type Query } from 'xapling';
import { sharedData } from '../../test/support/locations.js';
import { cranfieldTasks, debianTasks } from '../relevance/tasks.js';
import { meanGain } from './mean-gain.js';

const english = { INDEX_FREETEXT: { language: 'en' } };
const schema = defineSchema({ name: 'text', fields: { title: english, body: english } });
const TASKS = {
  Cranfield: cranfieldTasks(sharedData('cranfield.json.gz'))[0],
  CACM: cranfieldTasks(sharedData('cacm.json.gz'))[0],
  'Debian known item': debianTasks(sharedData('debian.jsonl.gz'))[0],
};

console.log('| nDCG@10 | Any word | With queryExpand |\n| --- | --- | --- |');
for (const [name, task] of Object.entries(TASKS)) {
  await using indexer = await IndexerConnection.open(':memory:', schema);
  await indexer.addAll(task.documents.map(({ id, title, body }) => ({ id, title, body })));
  await indexer.flush();
  await using conn = await indexer.searcher();
  const words = (text: string): Query => conn.queryParse(text, { defaultOp: 'or' });
  const plain = await meanGain(conn, task, words);
  const expanded = await meanGain(conn, task, (text) => conn.queryExpand(words(text)));
  console.log(`| ${name} | ${plain.toFixed(3)} | ${expanded.toFixed(3)} |`);
}
