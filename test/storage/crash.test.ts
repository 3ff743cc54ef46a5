import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IndexerConnection, rebuildIndex, SearchConnection } from 'xapling';
import { checkIndex, Database, importIndex, reclaimPages } from 'xapling/core';
import { ROOT } from '../support/locations.js';
import { Random } from '../support/random.js';
import { startChild } from './child.js';
import { modelAfter, PHASES, textOf, type Phase } from './crash-workload.js';
import { countRows, onEveryDatabase } from './databases.js';
import { noteModel } from './note-model.js';
import { all } from './notes.js';

const KILLS = Number(process.env.XAPLING_KILLS ?? PHASES.length);
const SEED = Number(process.env.XAPLING_SEED ?? 1);

interface Progress {
  steps: number;
  generation: number;
}

/**
 * Kills a writer once `share` of the time that the phase last took has gone by; the first time, it runs once to be
 * timed. Resolves to the phase that it died in.
 */
async function killDuring(
  [program, target]: [string, string],
  phase: Phase,
  share: number,
  durations: Map<string, number>,
  acknowledged: Progress,
): Promise<string> {
  let current = 'between';
  let began = 0;
  let timer: NodeJS.Timeout | undefined;
  // If the phase is over by then, the kill waits for its next round.
  const kill = (): unknown => (current === phase ? child.process.kill('SIGKILL') : (timer = undefined));
  const child = startChild(program, [target, phase], (line) => {
    const [event, first, second] = line.split(' ');
    const known = durations.get(phase);
    if (event === 'acknowledged') Object.assign(acknowledged, { steps: Number(first), generation: Number(second) });
    else current = event === 'begin' ? first : 'between';
    if (first !== phase) return;
    if (event === 'begin') began = performance.now();
    else durations.set(phase, performance.now() - began);
    if (event === 'begin' && known !== undefined) timer ??= setTimeout(kill, share * known);
  });
  const ended = await child.ended;
  clearTimeout(timer);
  expect(ended).toEqual({ status: 'SIGKILL', stderr: '' });
  // Kills that come in time never see the end of the phase, so the estimate grows until one does.
  if (current === phase) durations.set(phase, 1.05 * (durations.get(phase) ?? 0));
  return current;
}

/** The index holds every acknowledged step, perhaps one more, and all of each. */
async function expectWhole(target: string, acknowledged: Progress): Promise<void> {
  await using db = await Database.open(target);
  const steps = JSON.parse(db.getMetadata('steps') ?? '[]') as number[];
  const generation = Number(db.getMetadata('generation') ?? 0);
  expect([0, 1]).toContain(steps.length - acknowledged.steps);
  expect([0, 1]).toContain(generation - acknowledged.generation);
  Object.assign(acknowledged, { steps: steps.length, generation });

  const model = modelAfter(steps);
  expect((await all(db.ids())).sort()).toEqual([...model.keys()].sort());
  const stored = await db.getStored([...model.keys()]);
  const wrong = [...model].filter(
    ([id, { written, label }], i) => stored[i]?.data !== textOf(id, written) || stored[i].annotation !== label,
  );
  expect(wrong).toEqual([]);
  expect(await db.termFrequency(`G${generation}`)).toBe(model.size);
  expect((await checkIndex(db)).faults).toEqual([]);
}

onEveryDatabase('kill -9', ({ kind, newTarget }) => {
  test.for(kind === 'SQLite' ? ['a new index', 'an index in format 1'] : ['a new index'])(
    `${KILLS} times, from %s, loses no acknowledged commit, and shows no partial one`,
    { timeout: 60_000 * KILLS },
    async (start) => {
      const target = await newTarget();
      const isOld = start !== 'a new index';
      if (isOld) await importIndex(target, createReadStream(join(ROOT, 'test', 'fixtures', 'format-1-crash.export')));
      const random = new Random(SEED);
      const acknowledged = { steps: isOld ? 30 : 0, generation: 0 };
      const durations = new Map<string, number>();
      const diedIn: Record<string, number> = {};
      let reclaimed = 0;
      for (let kill = 0; kill < KILLS; kill++) {
        const phase = await killDuring(
          ['crash-writer.ts', target],
          PHASES[kill % PHASES.length],
          random.next(),
          durations,
          acknowledged,
        );
        diedIn[phase] = (diedIn[phase] ?? 0) + 1;
        await expectWhole(target, acknowledged);
        if (kill % 3 === 2) reclaimed += (await reclaimPages(target, { olderThan: 0 })).pages;
        if (kill % 20 === 19)
          console.log(kind, JSON.stringify({ kills: kill + 1, diedIn, ...acknowledged, reclaimed }));
      }
      await reclaimPages(target, { olderThan: 0 });
      expect(
        await countRows(target, 'xapling_pages', "file not in (select id from xapling_files where state = 'live')"),
      ).toBe(0);
      expect(acknowledged.steps).toBeGreaterThan(0);
    },
  );

  test(
    "during a model's rebuild leaves every document under the old schema or the new",
    { timeout: 60_000 * KILLS },
    async () => {
      const target = await newTarget();
      const first = await IndexerConnection.open(target, noteModel(0));
      await first.addAll(Array.from({ length: 300 }, (_, id) => ({ id, text: 'running' })));
      await first.close();
      const random = new Random(SEED);
      const acknowledged = { steps: 300, generation: 0 };
      const durations = new Map<string, number>();
      for (let kill = 0; kill < Math.max(2, KILLS / PHASES.length); kill++) {
        await killDuring(['crash-rebuilder.ts', target], 'rebuild', random.next(), durations, acknowledged);
        await using conn = await SearchConnection.open(target, { name: 'note' });
        const count = await conn.getDoccount();
        const stems = JSON.stringify(conn.schema).includes('language');
        expect([0, 1]).toContain(count - acknowledged.steps);
        expect(await conn.count(conn.queryParse('running'))).toBe(count);
        expect(await conn.count(conn.queryParse('runs'))).toBe(stems ? count : 0);
        expect((await conn.check()).faults).toEqual([]);
        acknowledged.steps = count;
      }
      await rebuildIndex(target, noteModel(0));
      expect(await Database.list(target)).toEqual(['note']);
    },
  );
});
