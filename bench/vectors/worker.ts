// One engine in a process of its own, so that its memory and CPU time are its own. It prints its figures as JSON.
import { commitOne, CONTENDERS, type Search } from './contenders.js';
import { FILTERS, workload } from './word-vectors.js';

/** Seconds. */
export interface Built {
  readonly cpu: number;
  readonly wall: number;
}

/** How one filter went, at the least effort that reached the recall that was asked for. */
export interface Round {
  readonly recall: number;
  readonly milliseconds: number;
  readonly effort: number;
}

export interface Searched {
  /** From opening the index to the first answer. */
  readonly firstMilliseconds: number;
  /** How much the process has grown, after all unfiltered queries. */
  readonly bytes: number;
  /** One for each filter. */
  readonly rounds: Round[];
}

/** A graph is walked nearly whole under a narrow filter, so the peer gets fewer queries with one. */
const QUERIES_BY_STEP: Readonly<Record<number, number>> = { 100: 50, 10_000: 5 };

const [task, name, path, size, goals] = process.argv.slice(2);
const contender = CONTENDERS[name as keyof typeof CONTENDERS];

async function build(): Promise<Built> {
  const [start, before] = [performance.now(), process.cpuUsage()];
  await contender.build(path, Number(size));
  const { user, system } = process.cpuUsage(before);
  return { cpu: (user + system) / 1e6, wall: (performance.now() - start) / 1000 };
}

function residentBytes(): number {
  globalThis.gc?.();
  return process.memoryUsage.rss();
}

async function measure(
  search: Search,
  queries: number[][],
  truth: number[][],
  step: number,
  effort: number,
): Promise<Round> {
  const answers: number[][] = [];
  const start = performance.now();
  for (const query of queries) answers.push(await search(query, step, effort));
  const milliseconds = (performance.now() - start) / queries.length;
  const shares = answers.map((ids, i) => truth[i].filter((id) => ids.includes(id)).length / truth[i].length);
  return { recall: shares.reduce((a, b) => a + b) / shares.length, milliseconds, effort };
}

async function searchAll(): Promise<Searched> {
  const { warming, measured, truth } = workload(Number(size));
  const wanted = JSON.parse(goals) as number[];
  const [before, start] = [residentBytes(), performance.now()];
  const search = await contender.open(path);
  await search(warming[0], 1, contender.efforts[0]);
  const firstMilliseconds = performance.now() - start;
  const rounds: Round[] = [];
  let bytes = 0;
  for (const [i, step] of FILTERS.entries()) {
    const queries = name === 'xapling' ? measured : measured.slice(0, QUERIES_BY_STEP[step]);
    for (const query of warming.slice(0, queries.length)) await search(query, step, contender.efforts[0]);
    for (const effort of contender.efforts) {
      rounds[i] = await measure(search, queries, truth[step], step, effort);
      if (rounds[i].recall >= wanted[i]) break;
    }
    if (step === 1) bytes = residentBytes() - before;
  }
  return { firstMilliseconds, bytes, rounds };
}

const TASKS = { build, search: searchAll, commit: (): Promise<number> => commitOne(path, Number(size)) };
console.log(JSON.stringify(await TASKS[task as keyof typeof TASKS]()));
