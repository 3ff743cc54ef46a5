import type { IndexerConnection } from 'xapling';
import { readMessages } from '../../examples/mail/files/messages.js';
import { toEntity } from '../../examples/mail/indexing/entity.js';
import type { Message } from '../../examples/mail/message.js';
import { parseMail } from '../../examples/mail/mime/parse.js';
import { MailStore } from '../../examples/mail/store.js';

export const RELABELLED = 5000;

/** Milliseconds for each way to add one label. */
export interface RelabellingTimes {
  readonly relabel: number;
  readonly reindex: number;
}

/** The files' messages as entities, of which the first 5,000 have the label `chosen`. */
export async function entitiesOf(files: readonly string[]): Promise<Message[]> {
  const entities = new Map<string, Message>();
  for (const file of files) {
    for (const { text } of readMessages(file)) {
      const mail = await parseMail(text);
      if (entities.has(mail.id)) continue;
      const labels = entities.size < RELABELLED ? ['inbox', 'chosen'] : ['inbox'];
      entities.set(mail.id, toEntity([mail], { thread: String(entities.size), labels, folders: ['inbox'] }));
    }
  }
  return [...entities.values()];
}

async function withIndexer<Result>(
  path: string,
  work: (indexer: IndexerConnection<Message>) => Promise<Result>,
): Promise<Result> {
  await using store = await MailStore.open(path);
  return await work(store.indexer);
}

/** Times a change to a new index of the entities, from opening it until the commit is durable and merges have ended. */
async function timeChange(
  path: string,
  entities: readonly Message[],
  change: (indexer: IndexerConnection<Message>) => Promise<unknown>,
): Promise<number> {
  await withIndexer(path, (indexer) => indexer.addAll(entities));
  const start = performance.now();
  await withIndexer(path, change);
  const elapsed = performance.now() - start;
  const changed = await withIndexer(path, async (indexer) => {
    await using conn = await indexer.searcher();
    return await conn.count(conn.queryField('labels', 'done'));
  });
  if (changed !== RELABELLED) throw new Error(`${changed} messages got the label, and not ${RELABELLED}.`);
  return elapsed;
}

/** Neither time includes reading or parsing mail. `path` is the stem of two new files' names. */
export async function timeRelabelling(path: string, entities: readonly Message[]): Promise<RelabellingTimes> {
  const changed = entities.slice(0, RELABELLED).map((entity) => ({ ...entity, labels: [...entity.labels, 'done'] }));
  return {
    relabel: await timeChange(`${path}-relabel.db`, entities, async (indexer) => {
      await using conn = await indexer.searcher();
      await indexer.relabel(conn.queryField('labels', 'chosen'), { add: { labels: 'done' } });
    }),
    reindex: await timeChange(`${path}-reindex.db`, entities, (indexer) => indexer.addAll(changed, { replace: true })),
  };
}
