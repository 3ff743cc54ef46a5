// Compares examples/mail with notmuch on the SpamAssassin corpus, and prints the tables of docs/mail.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Thread } from '../../examples/mail/search.js';
import { MailStore } from '../../examples/mail/store.js';
import { Notmuch } from '../../test/support/mail.js';
import { cachePath } from '../harness/cache.js';
import { needDebianPackages } from '../harness/prerequisites.js';
import { median, sum } from '../harness/statistics.js';
import { progress } from '../report/progress.js';
import { unmatched, type Partition } from './agreement.js';
import { filesOf, spamAssassinMaildir } from './corpus.js';
import { entitiesOf, RELABELLED, timeRelabelling } from './relabelling.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/mail/main.ts', import.meta.url));

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '3' } } });
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number from 1.');

needDebianPackages('notmuch');
const maildir = spamAssassinMaildir();
const work = cachePath('mail', 'run');
const [ourHome, theirHome] = [join(work, 'xapling'), join(work, 'notmuch')];
const db = join(ourHome, 'mail.db');

function mail(...args: string[]): string {
  return execFileSync(process.execPath, ['--import', 'tsx', EXAMPLE, ...args, '--db', db], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

const samples = new Map<string, number[][]>();

/** Notes one round's figures for a row of the table. */
function note(row: string, ...figures: number[]): void {
  samples.set(row, [...(samples.get(row) ?? []), figures]);
}

function seconds(action: () => unknown): number {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

function megabytes(folder: string): number {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => statSync(join(folder, name)));
  return sum(files.map((file) => (file.isFile() ? file.size : 0))) / 1e6;
}

/** Prints the counts, and every message or thread that one program has and the other has not. */
async function compareCounts(notmuch: Notmuch): Promise<void> {
  await using store = await MailStore.open(db);
  const ourFiles = (id: string): string[] => store.ledger.copiesOf(id).map(({ path }) => path);
  const ourThreads = (JSON.parse(mail('search', '*', '--json')) as Thread[]).map(({ messages }) => messages);
  const theirFiles = notmuch.filesById();
  const sides = [
    ourThreads.map((ids) => ids.map(ourFiles)),
    notmuch.threads().map((ids) => ids.map((id) => theirFiles.get(id)!)),
  ];
  const rows: Record<string, Partition[]> = {
    Files: sides.map((threads) => threads.flat(2).map((file) => [file])),
    Messages: sides.map((threads) => threads.flat()),
    Threads: sides.map((threads) => threads.map((messages) => messages.flat())),
  };
  console.log('\n| Count | Xapling | notmuch | The same, file for file |\n| - | -: | -: | -: |');
  for (const [row, [ours, theirs]] of Object.entries(rows)) {
    const counts = [ours.length, theirs.length, ours.length - unmatched(ours, theirs).length];
    console.log(`| ${row} | ${counts.map((count) => count.toLocaleString('en')).join(' | ')} |`);
  }
  for (const [row, [ours, theirs]] of Object.entries(rows)) {
    for (const [name, groups] of Object.entries({
      Xapling: unmatched(ours, theirs),
      notmuch: unmatched(theirs, ours),
    })) {
      for (const files of groups) {
        console.log(`${row} of ${name} alone: ${files.map((file) => relative(maildir, file).split('.')[0]).join(' ')}`);
      }
    }
  }
}

const entities = await entitiesOf(filesOf(maildir));
const relabelling = [];
for (let round = 1; round <= rounds; round++) {
  progress(`Round ${round} of ${rounds}`);
  rmSync(work, { recursive: true, force: true });
  mkdirSync(ourHome, { recursive: true });
  const notmuch = new Notmuch(maildir, theirHome);
  const race = (row: string, ours: string[], theirs: string[]): void =>
    note(
      `${row} (s)`,
      seconds(() => mail(...ours)),
      seconds(() => notmuch.run(...theirs)),
    );
  race('Index all the files', ['index', maildir], ['new']);
  note('Size of the index (MB)', megabytes(ourHome), megabytes(theirHome));
  race('Index again, with no change', ['index', maildir], ['new']);
  race('List the threads for `razor`', ['search', 'razor', '--json'], ['search', '--format=json', 'razor']);
  race('List every thread', ['search', '*', '--json'], ['search', '--format=json', '*']);
  race('Label every message', ['label', '+seen', '*'], ['tag', '+seen', '*']);
  if (round === 1) await compareCounts(notmuch);
  relabelling.push(await timeRelabelling(join(work, 'labels'), entities));
}
for (const { relabel, reindex } of relabelling) {
  note(`Library: relabel ${RELABELLED.toLocaleString('en')} messages (s)`, relabel / 1000);
  note('Library: reindex the same messages (s)', reindex / 1000);
}

console.log(`\nMedians of ${rounds}; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`);
console.log('\n| Task | Xapling | notmuch |\n| - | -: | -: |');
for (const [row, figures] of samples) {
  const cells = [0, 1].map((side) => (side in figures[0] ? median(figures.map((one) => one[side])).toFixed(2) : ''));
  console.log(`| ${row} | ${cells.join(' | ')} |`);
}
