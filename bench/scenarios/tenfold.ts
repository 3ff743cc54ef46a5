import { SEVEN_KINDS } from '../corpus/workload.js';
import { XAPLING } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import { timeRatios } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { figure, megabytes } from '../report/report.js';
import { timingTable } from '../report/timing-table.js';

const COPIES = 10;

/** How indexing and searching grow from prose to ten times prose. */
export async function tenfold(run: Run): Promise<void> {
  const { report } = run;
  report.heading('Ten times prose');
  const prose = await run.corpus('prose');
  const corpus = prose.repeated(COPIES);
  const [small, large] = [await run.freshIndex(XAPLING, prose), await run.freshIndex(XAPLING, corpus)];
  report.table(
    ['Documents', 'Seconds to commit', 'Seconds to compact', 'MB on disk', 'Peak resident MB', 'Longest stall, ms'],
    [[prose.size, small] as const, [corpus.size, large] as const].map(([size, built]) => {
      const { seconds, compactSeconds, bytes, peakBytes, longestStallMs } = built;
      return [size, seconds, compactSeconds, megabytes(bytes), megabytes(peakBytes!), longestStallMs].map(figure);
    }),
  );
  const expected = await run.measure(XAPLING, prose);
  const actual = await run.measure(XAPLING, corpus);
  timingTable(report, [[prose.name, expected] as const, [corpus.name, actual] as const], SEVEN_KINDS);
  report.note(`The searcher's peak resident memory was ${figure(megabytes(actual.peakBytes))} MB.`);
  compareAnswers(report, { title: 'Totals beside ten times those of prose', corpus, actual, expected, copies: COPIES });

  const { name } = corpus;
  const slowest = Math.max(...timeRatios(actual, expected, SEVEN_KINDS).values());
  report.target(`${name}: peak memory while indexing`, megabytes(large.peakBytes!), { atMost: 1000 }, ' MB');
  report.target(`${name}: longest event-loop stall`, large.longestStallMs!, { atMost: 100 }, ' ms');
  report.target(`${name}: indexing time beside prose`, large.seconds / small.seconds, { atMost: COPIES });
  report.target(`${name}: query time beside prose, worst kind`, slowest, { atMost: COPIES });
}
