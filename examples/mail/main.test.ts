import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../../test/support/locations.js';
import { letter, mbox, writeFiles } from '../../test/support/mail.js';
import { buildPackage, runProgram } from '../../test/support/programs.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';

const folder = temporaryFolder();

/** As `npm run mail` starts it when it is typed in `folder`. */
function mail(...args: string[]) {
  const env = { ...process.env, INIT_CWD: folder, TZ: 'Asia/Tokyo', TSX_TSCONFIG_PATH: 'examples/tsconfig.json' };
  return runProgram(process.execPath, ['--import', 'tsx', 'examples/mail/main.ts', ...args], { cwd: ROOT, env });
}

beforeAll(buildPackage, 180_000);

test('mail is indexed, labelled, searched and dumped from the folder of the caller', async () => {
  const late = { Subject: 'Hi \x1b[2J', Date: '6 Mar 2024 20:00 +0000' };
  writeFiles(folder, { 'in.mbox': mbox(letter('a'), letter('b', late)) });
  const { stdout } = await mail('index', 'in.mbox', '--db', 'my.db');
  expect(stdout).toContain('Added 2 messages');
  expect(existsSync(join(folder, 'my.db'))).toBe(true);

  const labelled = await mail('label', '+work', '-inbox', '-home', 'subject:hi', '--db', 'my.db');
  expect(labelled.stdout).toContain('Changed 1 message.');
  const [json, text, dump] = await Promise.all([
    mail('search', '-label:work', '--db', 'my.db', '--json'),
    mail('search', 'on:2024-03-07', '--db', 'my.db'),
    mail('dump', '--since', /revision (\d+)/.exec(stdout)![1], '--db', 'my.db'),
  ]);
  expect(JSON.parse(json.stdout)).toMatchObject([{ subject: 'About a', date: '2024-03-05T12:00:00.000Z' }]);
  expect(text.stdout).toMatch(/^thread:\d+ +2024-03-07 05:00 \[1\/1\] Ann Lee; Hi \\u001b\[2J \(unread work\)\n$/);
  expect(dump.stdout.split('\n').slice(1)).toEqual(['{"id":"b","labels":["unread","work"]}', '']);
}, 120_000);

test('a mistake gives a message and no index', async () => {
  const outcomes = await Promise.all([
    mail('index', 'nowhere', '--db', 'no.db'),
    mail('label', '+a', 'x', '--db', 'no.db'),
  ]);
  expect(outcomes).toMatchObject([
    { code: 1, stdout: '', stderr: expect.stringContaining(join(folder, 'nowhere')) },
    { code: 1, stdout: '', stderr: expect.stringContaining('no such database') },
  ]);
  expect(existsSync(join(folder, 'no.db'))).toBe(false);
});
