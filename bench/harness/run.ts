import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Corpus, type CorpusName } from '../corpus/corpus.js';
import { readRows } from '../corpus/rows.js';
import { SEVEN_KINDS, type Kind } from '../corpus/workload.js';
import type { IndexReport } from '../engines/protocol.js';
import type { Engine } from '../engines/registry.js';
import { progress } from '../report/progress.js';
import { Report } from '../report/report.js';
import type { Settings } from '../settings.js';
import { cachePath } from './cache.js';
import { EngineProcess } from './engine-process.js';
import { measure, type Measurement } from './measure.js';
import { summariseProfile } from './profile.js';
import { sum } from './statistics.js';

const CHANGED_ROWS = 250;

export interface BuiltIndex extends IndexReport {
  target: string;
  bytes: number;
}

export interface MeasureOptions {
  kinds?: readonly Kind[];
  /** Another index than the engine's cached one. */
  target?: string;
  /** Passed on to the engine's `open`. */
  options?: string[];
  /** At most this many queries of each kind. */
  sample?: number;
  /** Also run the fresh and live regimes, as far as the settings and the engine allow. */
  regimes?: boolean;
}

/** One run of the benchmark. Scenarios share indexes but no timings, since a machine's speed drifts in half an hour. */
export class Run {
  readonly report = new Report();
  readonly #corpora = new Map<string, Corpus>();
  readonly #built = new Set<string>();
  #profiles = 0;

  constructor(readonly settings: Settings) {}

  async corpus(name: CorpusName, limit: number | undefined = this.settings.limit): Promise<Corpus> {
    const corpus = await Corpus.load(name, limit);
    if (!this.#corpora.has(corpus.name)) this.#corpora.set(corpus.name, corpus);
    return this.#corpora.get(corpus.name)!;
  }

  /** The corpora that were asked for. */
  async corpora(): Promise<Corpus[]> {
    const corpora: Corpus[] = [];
    for (const name of this.settings.corpora) corpora.push(await this.corpus(name));
    return corpora;
  }

  /** An engine's index. A peer's comes from the cache; Xapling's is built once a run, since its code may have changed. */
  index(engine: Engine, corpus: Corpus): Promise<BuiltIndex> {
    const built = this.#built.has(cachePath(corpus.name, engine.name));
    return this.#index(engine, corpus, { fresh: isXapling(engine) && !this.settings.reuse && !built });
  }

  /** An index that is built now, so that its timings can be compared with another's. */
  freshIndex(engine: Engine, corpus: Corpus): Promise<BuiltIndex> {
    return this.#index(engine, corpus, { fresh: isXapling(engine) || !this.settings.reuse });
  }

  /** Runs `work` on a copy of an engine's index. */
  async withCopy<T>(engine: Engine, corpus: Corpus, work: (target: string) => Promise<T>): Promise<T> {
    const { target } = await this.index(engine, corpus);
    const copy = cachePath(corpus.name, `${engine.name}-copy`);
    rmSync(copy, { recursive: true, force: true });
    cpSync(dirname(target), copy, { recursive: true });
    try {
      return await work(join(copy, basename(target)));
    } finally {
      rmSync(copy, { recursive: true, force: true });
    }
  }

  /** Runs one of an engine's commands that prints a single message. */
  command<Message>(engine: Engine, ...args: string[]): Promise<Message> {
    return this.#profiled(engine, (command) => EngineProcess.run<Message>([...command, ...args]));
  }

  /** The arguments of an engine's `query` command. */
  async queryArguments(engine: Engine, corpus: Corpus, target?: string): Promise<string[]> {
    target ??= engine.inMemory ? corpus.plainFile : (await this.index(engine, corpus)).target;
    return ['query', target, corpus.queriesFile];
  }

  async measure(engine: Engine, corpus: Corpus, options: MeasureOptions = {}): Promise<Measurement> {
    const { kinds: chosen, sample, warmUpSeconds, check } = this.settings;
    const most = sample ?? options.sample ?? engine.sample?.(corpus.size) ?? Infinity;
    const counts = (options.kinds ?? SEVEN_KINDS)
      .filter((kind) => chosen.includes(kind) && !engine.lacks?.includes(kind))
      .map((kind): [Kind, number] => [kind, Math.min(most, corpus.queries(kind).length)])
      .filter(([, count]) => count > 0);
    const regimes = options.regimes ? this.settings.regimes : [];
    const plan = {
      counts: new Map(counts),
      warmUpSeconds,
      answers: check && !engine.realistic,
      fresh: regimes.includes('fresh'),
      writes: regimes.includes('live') && engine.live ? changedRows(engine, corpus) : undefined,
    };
    const search = async (target: string | undefined): Promise<Measurement> => {
      const args = [...(await this.queryArguments(engine, corpus, target)), ...(options.options ?? [])];
      progress(`Searching ${corpus.name} with ${engine.name}`);
      return this.#profiled(engine, (command) => measure([...command, ...args], plan));
    };
    return plan.writes ? this.withCopy(engine, corpus, search) : search(options.target);
  }

  async #index(engine: Engine, corpus: Corpus, { fresh }: { fresh: boolean }): Promise<BuiltIndex> {
    const folder = cachePath(corpus.name, engine.name);
    // The record is written last, so it marks a finished index.
    const record = `${folder}.json`;
    if (!existsSync(record) || fresh) {
      progress(`Indexing ${corpus.name} with ${engine.name}`);
      for (const path of [record, folder]) rmSync(path, { recursive: true, force: true });
      const documents = engine.realistic ? corpus.richFile : corpus.plainFile;
      const target = cachePath(corpus.name, engine.name, 'index');
      const report = await this.command<IndexReport>(engine, 'index', documents, target);
      writeFileSync(record, JSON.stringify({ ...report, bytes: bytesIn(folder) }));
      this.#built.add(folder);
    }
    return { ...JSON.parse(readFileSync(record, 'utf8')), target: join(folder, 'index') };
  }

  async #profiled<T>(engine: Engine, work: (command: string[]) => Promise<T>): Promise<T> {
    const [program, ...args] = engine.command();
    if (!this.settings.profile || !isXapling(engine)) return work([program, ...args]);
    const path = cachePath('profiles', `${++this.#profiles}-${engine.name}.cpuprofile`);
    const flags = ['--cpu-prof', `--cpu-prof-dir=${dirname(path)}`, `--cpu-prof-name=${basename(path)}`];
    const result = await work([program, ...flags, ...args]);
    summariseProfile(this.report, path);
    return result;
  }
}

/** Rows from all over a corpus, each with one more word, for the live regime to write. */
function changedRows(engine: Engine, corpus: Corpus): string[][] {
  const step = Math.ceil(corpus.size / CHANGED_ROWS);
  const rows: string[][] = [];
  let n = 0;
  for (const row of readRows(engine.realistic ? corpus.richFile : corpus.plainFile)) {
    if (n++ % step === 0) rows.push(row.with(1, `changed ${row[1]}`));
  }
  return rows;
}

function isXapling(engine: Engine): boolean {
  return engine.name.startsWith('xapling');
}

function bytesIn(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) =>
    statSync(join(folder, path)),
  );
  return sum(entries.filter((entry) => entry.isFile()).map(({ size }) => size));
}
