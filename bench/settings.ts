import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { CORPUS_NAMES, type CorpusName } from './corpus/corpus.js';
import { REALISTIC_KINDS, SEVEN_KINDS, WEB_KINDS, type Kind } from './corpus/workload.js';
import { ENGINES, type Engine } from './engines/registry.js';
import { cachePath } from './harness/cache.js';
import { REGIMES, type Regime } from './harness/measure.js';

export interface Settings {
  scenarios: readonly string[];
  corpora: readonly CorpusName[];
  engines: readonly Engine[];
  kinds: readonly Kind[];
  regimes: readonly Regime[];
  limit?: number;
  sample?: number;
  commits: number;
  warmUpSeconds: number;
  reuse: boolean;
  cold: boolean;
  check: boolean;
  profile: boolean;
  chart: string;
}

const KINDS = [...SEVEN_KINDS, ...WEB_KINDS, ...REALISTIC_KINDS];

/** Parses a comma-separated list. The result keeps the order of `choices`. */
function listOf<T extends string>(choices: readonly T[]): (value: string) => T[] {
  return (value) => {
    const names = value.split(',');
    if (names.every((name) => choices.includes(name as T))) return choices.filter((name) => names.includes(name));
    throw new InvalidArgumentError(`Choose among ${choices.join(', ')}.`);
  };
}

function wholeFrom(least: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** Reads the command line. */
export function parseSettings(scenarios: readonly string[]): Settings {
  const engines = ENGINES.map(({ name }) => name);
  const options = new Command('npm run bench --')
    .description('Times Xapling beside its peers and checks that their answers agree. Lists take commas.')
    .option('--scenarios <list>', scenarios.join(', '), listOf(scenarios))
    .option('--corpora <list>', CORPUS_NAMES.join(', '), listOf(CORPUS_NAMES))
    .option('--engines <list>', engines.join(', '), listOf(engines))
    .option('--kinds <list>', KINDS.join(', '), listOf(KINDS))
    .option('--regimes <list>', REGIMES.join(', '), listOf(REGIMES))
    .option('--data <folder>', 'where the data sets are (default: XAPLING_DATA)')
    .option('--limit <documents>', 'use only this many documents of each corpus', wholeFrom(100))
    .option('--sample <queries>', 'run this many queries of each kind on every engine, slow or not', wholeFrom(1))
    .option('--commits <count>', 'how many small commits to make', wholeFrom(1), 10_000)
    .option('--warm-up <seconds>', 'how long each engine runs before it is timed (default: 8)', wholeFrom(0))
    .option('--reuse', 'keep cached indexes; the indexing scenarios still rebuild those of Xapling')
    .option('--no-cold', 'leave out the cold figures')
    .option('--no-check', 'do not compare answers')
    .option('--quick', 'for tuning: Xapling alone on the seven kinds, with --reuse, --no-cold and a 2 s warm-up')
    .option('--profile', "run Xapling under --cpu-prof, and list each profile's busiest functions")
    .option('--chart <file>', 'where to write the chart (default: bench/.cache/results/queries.svg)')
    .parse()
    .opts();
  if (options.data) process.env.XAPLING_DATA = resolve(process.env.INIT_CWD ?? '', options.data);
  const quick = Boolean(options.quick);
  const chosen: string[] = options.engines ?? (quick ? ['xapling'] : engines);
  return {
    scenarios: options.scenarios ?? (quick ? ['queries'] : scenarios),
    corpora: options.corpora ?? CORPUS_NAMES,
    engines: ENGINES.filter(({ name }) => chosen.includes(name)),
    kinds: options.kinds ?? (quick ? [...SEVEN_KINDS, ...REALISTIC_KINDS] : KINDS),
    regimes: options.regimes ?? REGIMES,
    limit: options.limit,
    sample: options.sample,
    commits: options.commits,
    warmUpSeconds: options.warmUp ?? (quick ? 2 : 8),
    reuse: quick || Boolean(options.reuse),
    cold: options.cold && !quick,
    check: options.check,
    profile: Boolean(options.profile),
    chart: options.chart ? resolve(process.env.INIT_CWD ?? '', options.chart) : cachePath('results', 'queries.svg'),
  };
}
