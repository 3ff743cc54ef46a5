import { SEVEN_KINDS } from '../corpus/workload.js';
import { XAPLING } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import type { Run } from '../harness/run.js';
import { figure, megabytes } from '../report/report.js';
import { meanRatio, timingTable } from '../report/timing-table.js';

/** A searcher's resident memory, with the default cache and with one a tenth the size of the index. */
export async function memory(run: Run): Promise<void> {
  const { report } = run;
  for (const corpus of await run.corpora()) {
    report.heading(`Memory: ${corpus.name}`);
    const expected = await run.measure(XAPLING, corpus);
    const cacheSize = Math.round((await run.index(XAPLING, corpus)).bytes / 10);
    const actual = await run.measure(XAPLING, corpus, { options: [String(cacheSize)] });
    const rows = [['Default cache', expected] as const, [`${figure(megabytes(cacheSize))} MB cache`, actual] as const];
    timingTable(report, rows, SEVEN_KINDS);
    report.table(
      ['Searcher', 'Peak resident MB'],
      rows.map(([label, { peakBytes }]) => [label, figure(megabytes(peakBytes))]),
    );
    compareAnswers(report, { title: 'A cache a tenth of the index beside the default', corpus, actual, expected });
    const slowdown = meanRatio(actual, expected, SEVEN_KINDS);
    report.target(`${corpus.name}: time with a cache a tenth of the index`, slowdown, { atMost: 4 });
  }
}
