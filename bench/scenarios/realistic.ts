import { REALISTIC_KINDS } from '../corpus/workload.js';
import { XAPIAN, XAPIAN_REALISTIC, XAPLING, XAPLING_REALISTIC } from '../engines/registry.js';
import { timeRatios, type Measurement } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { sum } from '../harness/statistics.js';
import { figure, megabytes } from '../report/report.js';
import { kindsRun, timingTable } from '../report/timing-table.js';

const PAIRS = [
  [XAPLING, XAPLING_REALISTIC],
  [XAPIAN, XAPIAN_REALISTIC],
];

/** An engine that finds less than this share of what the other finds is not doing the same work. */
const LEAST_SHARE = 0.8;

/** A page of results from a realistic model, more-like-this, prefix search and spelling correction, beside Xapian. */
export async function realistic(run: Run): Promise<void> {
  const { report, settings } = run;
  const engines = PAIRS.filter(([plain]) => settings.engines.includes(plain)).map(([, engine]) => engine);
  if (engines.length === 0) return;
  for (const corpus of await run.corpora()) {
    report.heading(`A realistic model: ${corpus.name}`);
    const rows: [string, Measurement][] = [];
    for (const engine of engines) {
      rows.push([engine.label, await run.measure(engine, corpus, { kinds: REALISTIC_KINDS })]);
    }
    timingTable(report, rows, REALISTIC_KINDS);
    for (const [label, { peakBytes }] of rows) {
      report.note(`${label}'s peak resident memory was ${figure(megabytes(peakBytes))} MB.`);
    }

    // The engines stem, expand and rank in their own ways, so what is compared is how much they find.
    const kinds = kindsRun(rows, REALISTIC_KINDS);
    const found = rows.map(([, measurement]) => kinds.map((kind) => sum(measurement.kinds.get(kind)!.results)));
    report.table(
      ['Hits or corrections', ...kinds],
      rows.map(([label], n) => [label, ...found[n].map(figure)]),
    );
    if (rows.length < 2) continue;
    const short = kinds.filter((_, n) => found[0][n] < LEAST_SHARE * found[1][n]);
    if (short.length > 0) report.failure(`Xapling found far less than Xapian for ${short.join(', ')}.`);
    for (const [kind, speed] of timeRatios(rows[1][1], rows[0][1], kinds)) {
      report.target(`${corpus.name}: speed beside Xapian, ${kind}`, speed, { atLeast: 2 });
    }
  }
}
