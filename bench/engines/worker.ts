// worker.js MODULE COMMAND ARGUMENTS...: runs an engine written for Node as a program of protocol.ts.
// Any command but `query` calls the module's export of that name and prints what it returns.
import { createInterface } from 'node:readline';
import { readQueries, type BenchQuery } from '../corpus/workload.js';
import type { Answer, NodeEngine, Opened, Pass, Searcher } from './protocol.js';

function print(message: unknown): void {
  console.log(JSON.stringify(message));
}

async function time(searcher: Searcher, queries: BenchQuery[], { reopen }: { reopen: boolean }): Promise<Pass> {
  const pass: Pass = { microseconds: [], results: [] };
  for (const query of queries) {
    const start = performance.now();
    if (reopen && pass.results.length === 0) await searcher.reopen?.();
    const result = await searcher.run(query);
    pass.microseconds.push((performance.now() - start) * 1e3);
    pass.results.push(result);
  }
  return pass;
}

async function answer(searcher: Searcher, queries: BenchQuery[]): Promise<Answer[]> {
  if (!searcher.answer) throw new Error('This engine gives no answers to compare.');
  const answers: Answer[] = [];
  for (const query of queries) answers.push(await searcher.answer(query));
  return answers;
}

async function serve(engine: NodeEngine, [target, queriesFile, ...options]: string[]): Promise<void> {
  const kinds = new Map<string, BenchQuery[]>();
  for (const query of readQueries(queriesFile)) {
    if (!kinds.has(query.kind)) kinds.set(query.kind, []);
    kinds.get(query.kind)?.push(query);
  }
  const start = performance.now();
  const searcher = await engine.open(target, ...options);
  print({ version: searcher.version, openMicroseconds: (performance.now() - start) * 1e3 } satisfies Opened);
  let reopen = false;
  for await (const line of createInterface({ input: process.stdin })) {
    const [request, kind, from, count] = line.split(' ');
    if (request === 'replace') {
      if (!searcher.replace) throw new Error('This engine takes no writes.');
      await searcher.replace(line.slice('replace '.length).split('\t'));
      print({});
    } else {
      const queries = kinds.get(kind)?.slice(Number(from), Number(from) + Number(count)) ?? [];
      print(await (request === 'time' ? time(searcher, queries, { reopen }) : answer(searcher, queries)));
    }
    reopen = request === 'replace';
  }
  await searcher.close?.();
}

const [name, command, ...args] = process.argv.slice(2);
const engine = await import(`./${name}.js`);
if (command === 'query') await serve(engine, args);
else print(await engine[command](...args));
