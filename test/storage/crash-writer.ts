// Writes until it is killed, and says what it begins and what has been acknowledged. Arguments: a target, a phase.
import { writeSync } from 'node:fs';
import { dropIndex, Query, WritableDatabase, type Database, type WriteBatch } from 'xapling/core';
import { changesOf, documentOf, isLarge, textOf, type Phase } from './crash-workload.js';
import { all, idsMatching, SPILLING } from './notes.js';

const [target, wanted] = process.argv.slice(2) as [string, Phase];
const options = { ...SPILLING, retention: 0 };
const writer = await WritableDatabase.open(target, options);
const start = await writer.view();
let steps = JSON.parse(start.getMetadata('steps') ?? '[]') as number[];
let generation = Number(start.getMetadata('generation') ?? 0);

const say = (line: string): void => void writeSync(1, `${line}\n`);

async function during(phase: Phase, work: () => Promise<unknown>): Promise<void> {
  say(`begin ${phase}`);
  await work();
  say(`end ${phase}`);
}

async function step(size: 'small' | 'large'): Promise<void> {
  let next = (steps.at(-1) ?? 0) + 1;
  if (isLarge(next) !== (size === 'large')) next++;
  steps = [...steps, next];
  const write = async (): Promise<void> => {
    await writer.setMetadata('steps', JSON.stringify(steps));
    for (const { kind, id } of changesOf(next)) {
      if (kind === 'replace') await writer.replaceDocument(id, documentOf(textOf(id, next), generation));
      else if (kind === 'delete') await writer.deleteDocument(id);
      else await writer.modifyMatching(Query.ids([id]), () => ({ annotation: String(next) }));
    }
  };
  await (size === 'large' ? during('spill', write) : write());
  await during('commit', () => writer.commit());
  say(`acknowledged ${steps.length} ${generation}`);
}

async function copy(live: Database, batch: WriteBatch, since: number): Promise<void> {
  for (const { id } of since > 0 ? await all(live.deletedSince(since)) : []) await batch.deleteDocument(id);
  for (const stored of await live.getStored(await idsMatching(live, Query.changedSince(since)))) {
    if (!stored) continue;
    const document = Object.assign(documentOf(stored.data, generation + 1), { annotation: stored.annotation });
    await batch.replaceDocument(stored.id, document);
  }
  await batch.setMetadata('steps', live.getMetadata('steps') ?? '');
  await batch.setMetadata('generation', String(generation + 1));
}

async function rebuild(): Promise<void> {
  const live = await writer.view();
  await during('rebuild', async () => {
    await dropIndex(writer, { name: 'next', retention: 0 });
    await using next = await writer.openSibling({ ...options, name: 'next' });
    await copy(live, next, 0);
  });
  await step('small');
  await during('swap', () =>
    writer.replaceWith('next', { catchUp: (newest, batch) => copy(newest, batch, live.revision) }),
  );
  say(`acknowledged ${steps.length} ${++generation}`);
}

for (;;) {
  await step(wanted === 'spill' ? 'large' : 'small');
  if (wanted === 'merge') await during('merge', () => writer.compact());
  if (wanted === 'rebuild' || wanted === 'swap') await rebuild();
}
