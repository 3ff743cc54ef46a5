// Rebuilds an index for another model until it is killed, and adds a document during each rebuild. Argument: a target.
import { writeSync } from 'node:fs';
import { IndexerConnection, rebuildIndex } from 'xapling';
import { noteModel } from './note-model.js';

const [target] = process.argv.slice(2);

for (;;) {
  await using indexer = await IndexerConnection.open(target, { name: 'note', retention: 0 });
  const generation = JSON.stringify(indexer.schema).includes('language') ? 0 : 1;
  let count = await indexer.getDoccount();
  let adding: Promise<void> | undefined;
  const add = async (): Promise<void> => {
    await indexer.transaction((batch) => batch.add({ id: count++, text: 'running' }));
    writeSync(1, `acknowledged ${count} 0\n`);
  };
  writeSync(1, 'begin rebuild\n');
  await rebuildIndex(target, noteModel(generation), {
    retention: 0,
    memoryBudget: 50_000,
    onProgress: () => (adding ??= add()),
  });
  writeSync(1, 'end rebuild\n');
}
