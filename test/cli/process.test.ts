import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../support/locations.js';
import { buildPackage, runProgram } from '../support/programs.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { file, indexed, jsonLines } from './command.js';

const BIN = join(ROOT, manifest.bin.xapling);
const records = (count: number) => Array.from({ length: count }, (_, id) => ({ id, body: 'word '.repeat(200) }));

beforeAll(buildPackage, 300_000);

test('a closed pipe ends the command quietly', async () => {
  const { db } = await indexed('a.jsonl', jsonLines(records(1000)));
  const child = spawn(BIN, ['export', '--db', db]);
  const [errors, closed] = [text(child.stderr), once(child, 'close')];
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await closed)[0], await errors]).toEqual([0, '']);
});

test('Ctrl-C leaves neither an index nor a copy of the input', async () => {
  const db = temporaryFile();
  const child = spawn(BIN, ['index', '--db', db], { env: { ...process.env, TMPDIR: dirname(db) } });
  const closed = once(child, 'close');
  // More than a pipe holds, so the command is reading by the time that it has all been taken.
  await new Promise((resolve) => child.stdin.write(jsonLines(records(2000)), resolve));
  child.kill('SIGINT');
  expect((await closed)[0]).toBe(130);
  expect(readdirSync(dirname(db))).toEqual([]);
});

test('an array larger than the heap is read', async () => {
  const padding = 'x'.repeat(20_000);
  const path = file(
    'a.json',
    JSON.stringify(Array.from({ length: 4000 }, (_, id) => ({ id: `item-number-${id}`, padding }))),
  );
  const { code, stderr } = await runProgram(process.execPath, [
    '--max-old-space-size=48',
    BIN,
    'index',
    path,
    '--dry-run',
  ]);
  expect([code, stderr]).toEqual([0, expect.stringContaining('4,000 rows')]);
});

test("dates do not depend on the machine's time zone", async () => {
  const db = temporaryFile();
  const env = { ...process.env, TZ: 'Pacific/Apia' };
  await runProgram(BIN, ['index', file('a.csv', 'id,day\n1,30 Dec 2011 12:00\n'), '--db', db], { env });
  expect((await runProgram(BIN, ['export', '--db', db], { env })).stdout).toBe(
    '{"id":1,"day":"2011-12-30T12:00:00.000Z"}\n',
  );
});
