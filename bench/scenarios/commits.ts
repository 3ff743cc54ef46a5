import type { Corpus } from '../corpus/corpus.js';
import { SEVEN_KINDS } from '../corpus/workload.js';
import { XAPLING } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import { timeRatios } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { mean, median, percentile } from '../harness/statistics.js';
import { progress } from '../report/progress.js';
import { figure } from '../report/report.js';
import { meanRatio, timingTable } from '../report/timing-table.js';

const SMALL_INDEX = 5000;
const TIMED_COMMITS = 500;

function commit(run: Run, corpus: Corpus, target: string, count: number): Promise<number[]> {
  progress(`Making ${count} commits to ${corpus.name}`);
  return run.command(XAPLING, 'commits', corpus.plainFile, target, String(count));
}

function costs(milliseconds: number[]): string[] {
  return [median(milliseconds), mean(milliseconds), percentile(milliseconds, 99)].map(figure);
}

/** Query time after many small commits with replacements and no compaction. */
export async function smallCommits(run: Run): Promise<void> {
  const { report, settings } = run;
  for (const corpus of await run.corpora()) {
    const commits = `${figure(settings.commits)} commits`;
    report.heading(`After ${commits}: ${corpus.name}`);
    const expected = await run.measure(XAPLING, corpus);
    const actual = await run.withCopy(XAPLING, corpus, async (target) => {
      const [middle, average, p99] = costs(await commit(run, corpus, target, settings.commits));
      report.note(`A commit took ${middle} ms at the median, ${average} ms on average and ${p99} ms at p99.`);
      return run.measure(XAPLING, corpus, { target });
    });
    const rows = [['Compacted', expected] as const, [`After ${commits}`, actual] as const];
    timingTable(report, rows, SEVEN_KINDS);
    compareAnswers(report, { title: 'After the commits beside before', corpus, actual, expected });
    const name = `${corpus.name}: query time after ${commits}`;
    report.target(`${name}, geometric mean`, meanRatio(actual, expected, SEVEN_KINDS), { atMost: 2 });
    report.target(`${name}, worst kind`, Math.max(...timeRatios(actual, expected, SEVEN_KINDS).values()), {
      atMost: 2,
    });
  }
}

/** What a one-document commit costs on a large index and on a small one. */
export async function commitCost(run: Run): Promise<void> {
  run.report.heading('A one-document commit');
  const corpora = [await run.corpus('prose', SMALL_INDEX), await run.corpus('prose')];
  const times: number[][] = [];
  for (const corpus of corpora) {
    times.push(await run.withCopy(XAPLING, corpus, (target) => commit(run, corpus, target, TIMED_COMMITS)));
  }
  run.report.table(
    ['Documents in the index', 'Median ms', 'Mean ms', 'p99 ms'],
    corpora.map((corpus, n) => [figure(corpus.size), ...costs(times[n])]),
  );
  const name = `commit time on ${figure(corpora[1].size)} documents beside ${figure(corpora[0].size)}`;
  run.report.target(name, median(times[1]) / median(times[0]), { atMost: 1.5 });
}
