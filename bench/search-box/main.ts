// The search box beside Meilisearch: both behind HTTP on loopback, with their defaults. docs/searching.md has the method.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { sharedData } from '../../test/support/locations.js';
import { Corpus, CORPUS_NAMES, type CorpusName } from '../corpus/corpus.js';
import { mean, percentile } from '../harness/statistics.js';
import { DEPTH, ndcg } from '../relevance/ndcg.js';
import type { Page, Served } from './collection.js';
import { collectionOf, drawPhrases, keystrokes } from './keystrokes.js';
import { serveMeilisearch } from './meilisearch.js';
import { booksTask, shopTask, type Question, type Task } from './relevance-tasks.js';
import { requestsOf } from './requests.js';
import { findWorst } from './worst-request.js';
import { serveXapling, xaplingIndex } from './xapling.js';

const PARTS = ['shop', 'books', ...CORPUS_NAMES, 'stalls'];
const KEYSTROKE: Page = { hits: 20, facet: 'section', marked: ['title', 'body'] };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string', default: sharedData() },
    seed: { type: 'string', default: '1' },
    phrases: { type: 'string', default: '200' },
    seconds: { type: 'string', default: '60' },
    alone: { type: 'boolean', default: false },
  },
});
process.env.XAPLING_DATA = options.data;

type Answer = Question & { readonly ids: readonly string[] };
type Measures<T> = Readonly<Record<string, (results: readonly T[]) => string>>;

const row = (...cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);
const share = (answers: readonly Answer[], test: (answer: Answer) => boolean): string =>
  `${((100 * answers.filter(test).length) / answers.length).toFixed(1)}%`;
const isRight = ({ ids, relevant }: Answer): boolean => relevant.has(ids[0]);

async function relevance({ collection, questions }: Task, measures: Measures<Answer>): Promise<void> {
  const columns: Answer[][] = [];
  for (const serve of options.alone ? [serveXapling] : [serveXapling, serveMeilisearch]) {
    await using engine = await serve(collection);
    const answers: Answer[] = [];
    for (const question of questions)
      answers.push({ ...question, ids: await engine.search(question.text, { hits: DEPTH }) });
    columns.push(answers);
  }
  for (const [name, measure] of Object.entries(measures)) row(`${collection.name}: ${name}`, ...columns.map(measure));
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The engines take turns by the phrase, so that a change in the machine's speed meets both. */
async function typing(name: CorpusName): Promise<void> {
  const corpus = await Corpus.load(name);
  const count = Number(options.phrases);
  const phrases = drawPhrases(corpus, 1.5 * count, Number(options.seed));
  await using xapling = await serveXapling(collectionOf(corpus));
  await using peer = options.alone ? undefined : await serveMeilisearch(collectionOf(corpus));
  const engines: Served[] = peer ? [xapling, peer] : [xapling];
  const type = async (part: readonly string[]): Promise<{ text: string; time: number }[][]> => {
    const columns = engines.map((): { text: string; time: number }[] => []);
    for (const phrase of part) {
      for (const [i, engine] of engines.entries())
        for (const text of keystrokes(phrase))
          columns[i].push({ text, time: await timed(() => engine.search(text, KEYSTROKE)) });
    }
    return columns;
  };
  const figures = (times: readonly number[]): string =>
    `${mean(times).toFixed(1)}, ${percentile(times, 99).toFixed(1)} ms`;
  const report = (label: string, columns: Awaited<ReturnType<typeof type>>, kind = /^/): void => {
    const times = columns.map((column) => column.filter(({ text }) => kind.test(text)).map(({ time }) => time));
    row(`${name}: ${label} (${times[0].length}): mean, p99`, ...times.map(figures));
  };
  report('the first keystrokes after starting', await type(phrases.slice(count)));
  const columns = await type(phrases.slice(0, count));
  report('later keystrokes', columns);
  report('of those, one letter', columns, /^.$/);
  report('of those, words and one letter', columns, / .$/);
  const clouds: number[] = [];
  for (const phrase of phrases.slice(0, count / 2)) {
    for (const text of [phrase[0], phrase]) clouds.push(await timed(() => xapling.cloud(text)));
  }
  row(`${name}: tag clouds (${clouds.length}): mean, p99`, figures(clouds), ...(peer ? ['none'] : []));
  const resident = `${Math.round((await xapling.residentBytes()) / 1e6)} MB`;
  row(`${name}: resident memory at the end`, resident, ...(peer ? ['not measured'] : []));
}

async function stalls(): Promise<void> {
  const file = await xaplingIndex(collectionOf(await Corpus.load('prose')));
  const { known, tried } = await findWorst(file, Number(options.seconds), Number(options.seed));
  console.log(`\nThe longest hold of the event loop: for the known calls, and for the worst of ${tried.length}.`);
  for (const { call, held, outcome } of [...known, ...tried.slice(0, 8)]) {
    const params = JSON.stringify(requestsOf(call)[0].params, (_, value: unknown) =>
      (typeof value === 'string' && value.length > 90) || (Array.isArray(value) && value.length > 3)
        ? `${String(value).slice(0, 90)}…`
        : value,
    );
    console.log(
      `${held.toFixed(0)} ms: ${call.batch} × ${params}${call.forgiving ? ', forgiving' : ''}${call.tenant ? ', for a tenant' : ''} → ${outcome}`,
    );
  }
}

const parts = positionals.length > 0 ? positionals : PARTS;
const files = { shop: 'shop.json.gz', books: 'books.jsonl.gz' } as Record<string, string | undefined>;
for (const part of parts) {
  if (!PARTS.includes(part)) throw new Error(`There is no part "${part}". The parts are: ${PARTS.join(', ')}.`);
  const path = files[part] && join(options.data, files[part]);
  if (path && !existsSync(path)) throw new Error(`${path} is missing. Name its folder with --data.`);
}
const heads = options.alone ? ['Xapling'] : ['Xapling', 'Meilisearch'];
row('Measure', ...heads);
row('---', ...heads.map(() => '---'));
for (const part of parts) {
  if (part === 'shop') {
    await relevance(shopTask(options.data), {
      'empty pages': (answers) => share(answers, ({ ids }) => ids.length === 0),
      'nDCG@10': (answers) => mean(answers.map(({ ids, relevant }) => ndcg(ids, relevant))).toFixed(3),
    });
  } else if (part === 'books') {
    const task = booksTask(options.data, Number(options.seed));
    const ofKind =
      (kind: string) =>
      (answers: readonly Answer[]): string =>
        share(
          answers.filter((answer) => answer.kind === kind),
          isRight,
        );
    const byKind = Object.fromEntries(task.questions.map(({ kind }) => [kind, ofKind(kind)]));
    await relevance(task, { 'the first hit is right': (answers) => share(answers, isRight), ...byKind });
  } else if (part === 'stalls') {
    await stalls();
  } else {
    await typing(part as CorpusName);
  }
}
