// The one rule by which every engine is warmed up and timed.
import { FRESH_QUERIES, REPEATED_QUERIES, type Kind } from '../corpus/workload.js';
import type { Answer, Opened, Pass } from '../engines/protocol.js';
import { EngineProcess } from './engine-process.js';
import { mean, median, percentile, sum } from './statistics.js';

/** A kind is timed until it has had this many passes or this much time, and at least once. */
const MOST_PASSES = 25;
const MOST_SECONDS = 1;
const COLD_QUERIES = 20;
/** In the live regime, a document is replaced before every so many queries. Only the last pass is timed. */
const QUERIES_PER_WRITE = 20;
const LIVE_PASSES = 3;

/** The same queries again and again; queries that the process has not seen; and the same ones between commits. */
export const REGIMES = ['repeated', 'fresh', 'live'] as const;
export type Regime = (typeof REGIMES)[number];

export interface Timing {
  /** For each query, the median of its microseconds over the passes. */
  microseconds: number[];
  /** The mean of the median pass. Unlike the mean of `microseconds`, it includes the collection of garbage. */
  mean: number;
  /** Over every timed run of every query. */
  p99: number;
  results: number[];
  answers?: Answer[];
}

export interface Measurement extends Opened {
  kinds: Map<Kind, Timing>;
  peakBytes: number;
  /** The other regimes, where they were run. `kinds` holds the repeated one. */
  fresh?: Map<Kind, Timing>;
  live?: Map<Kind, Timing>;
}

export interface Plan {
  /** How many queries of each kind to run. */
  counts: ReadonlyMap<Kind, number>;
  warmUpSeconds: number;
  /** Whether to collect answers first, which also begins the warm-up. */
  answers: boolean;
  /** Whether to run the fresh regime. */
  fresh?: boolean;
  /** For the live regime, the rows to write, in turn. It changes the index. */
  writes?: readonly (readonly string[])[];
}

/** Warms up and times a `query` command. Kinds take turns, so that no compiler can specialise for one alone. */
export async function measure(command: readonly string[], plan: Plan): Promise<Measurement> {
  const engine = new EngineProcess(command);
  const opened = await engine.read<Opened>();
  const kinds = [...plan.counts].map(([kind, count]) => {
    return { kind, count, passes: [] as number[][], results: [] as number[], answers: undefined as Timing['answers'] };
  });

  const warm = performance.now() + plan.warmUpSeconds * 1e3;
  for (const each of kinds) {
    if (plan.answers) each.answers = await engine.answer(each.kind, each.count);
    else await engine.time(each.kind, each.count);
  }
  // Answers take another path than the timed one, so that gets half the allowance even if they used it all.
  const until = Math.max(warm, performance.now() + plan.warmUpSeconds * 500);
  for (let turn = 0; kinds.length > 0 && performance.now() < until; turn++) {
    const { kind, count } = kinds[turn % kinds.length];
    await engine.time(kind, count);
  }

  for (let round = 0; round < MOST_PASSES; round++) {
    for (const each of kinds) {
      if (sum(each.passes.map(sum)) > MOST_SECONDS * 1e6) continue;
      const { microseconds, results } = await engine.time(each.kind, each.count);
      each.passes.push(microseconds);
      each.results = results;
    }
  }
  const fresh = plan.fresh ? await measureFresh(engine, plan) : undefined;
  // The writer lives in the same process, and its memory is not the searcher's.
  const peakBytes = engine.peakBytes();
  const live = plan.writes && (await measureLive(engine, plan, plan.writes));
  await engine.close();

  const timings = kinds.map(({ kind, passes, results, answers }): [Kind, Timing] => {
    const microseconds = passes[0].map((_, query) => median(passes.map((pass) => pass[query])));
    const p99 = percentile(passes.flat(), 99);
    return [kind, { microseconds, mean: median(passes.map(mean)), p99, results, answers }];
  });
  return { ...opened, kinds: new Map(timings), peakBytes, fresh, live };
}

function timingOf({ microseconds, results }: Pass): Timing {
  return { microseconds, mean: mean(microseconds), p99: percentile(microseconds, 99), results };
}

async function measureFresh(engine: EngineProcess, { counts }: Plan): Promise<Map<Kind, Timing>> {
  const timings = new Map<Kind, Timing>();
  for (const [kind, count] of counts) {
    const fresh = Math.ceil((FRESH_QUERIES * count) / REPEATED_QUERIES);
    if (!kind.startsWith('web-')) timings.set(kind, timingOf(await engine.time(kind, fresh, REPEATED_QUERIES)));
  }
  return timings;
}

async function measureLive(
  engine: EngineProcess,
  plan: Plan,
  rows: readonly (readonly string[])[],
): Promise<Map<Kind, Timing>> {
  const timings = new Map<Kind, Timing>();
  const counts = [...plan.counts].filter(([kind]) => !kind.startsWith('web-'));
  for (let round = 0, written = 0; round < LIVE_PASSES; round++) {
    for (const [kind, count] of counts) {
      const pass: Pass = { microseconds: [], results: [] };
      for (let from = 0; from < count; from += QUERIES_PER_WRITE) {
        await engine.replace(rows[written++ % rows.length]);
        const { microseconds, results } = await engine.time(kind, Math.min(QUERIES_PER_WRITE, count - from), from);
        pass.microseconds.push(...microseconds);
        pass.results.push(...results);
      }
      timings.set(kind, timingOf(pass));
    }
  }
  if (plan.answers) for (const [kind, count] of counts) timings.get(kind)!.answers = await engine.answer(kind, count);
  return timings;
}

/** A measurement as it was in one regime, if that was run. */
export function inRegime(measurement: Measurement, regime: Regime): Measurement | undefined {
  const kinds = regime === 'repeated' ? measurement.kinds : measurement[regime];
  return kinds && { ...measurement, kinds };
}

/** The mean microseconds of the first queries of a new process: nothing cached by the engine, and nothing compiled. */
export async function measureCold(command: readonly string[], kind: Kind, count: number): Promise<number> {
  const engine = new EngineProcess(command);
  await engine.read<Opened>();
  const { microseconds } = await engine.time(kind, Math.min(count, COLD_QUERIES));
  await engine.close();
  return mean(microseconds);
}

/** How many times as long `other` takes as `base`. Where either ran a sample, only the queries of both count. */
export function timeRatio(other: Timing, base: Timing): number {
  if (other.microseconds.length === base.microseconds.length) return other.mean / base.mean;
  const common = Math.min(other.microseconds.length, base.microseconds.length);
  return sum(other.microseconds.slice(0, common)) / sum(base.microseconds.slice(0, common));
}

/** `timeRatio` for each of `kinds` that both ran. */
export function timeRatios(other: Measurement, base: Measurement, kinds: readonly Kind[]): Map<Kind, number> {
  const common = kinds.filter((kind) => other.kinds.has(kind) && base.kinds.has(kind));
  return new Map(common.map((kind) => [kind, timeRatio(other.kinds.get(kind)!, base.kinds.get(kind)!)]));
}
