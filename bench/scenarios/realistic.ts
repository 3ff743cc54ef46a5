import { REALISTIC_KINDS } from '../corpus/workload.js';
import { LUCENE, LUCENE_REALISTIC, XAPIAN, XAPIAN_REALISTIC, XAPLING, XAPLING_REALISTIC } from '../engines/registry.js';
import type { Measurement } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { sum } from '../harness/statistics.js';
import { figure, megabytes } from '../report/report.js';
import { kindsRun, meanRatio, rowsIn, timingTable } from '../report/timing-table.js';

const PAIRS = [
  [XAPLING, XAPLING_REALISTIC],
  [LUCENE, LUCENE_REALISTIC],
  [XAPIAN, XAPIAN_REALISTIC],
];

/** An engine that finds less than this share of what the other finds is not doing the same work. */
const LEAST_SHARE = 0.8;

/** A page of results from a realistic model, more-like-this, prefix search and spelling correction, beside Lucene and Xapian. */
export async function realistic(run: Run): Promise<void> {
  const { report, settings } = run;
  const engines = PAIRS.filter(([plain]) => settings.engines.includes(plain)).map(([, engine]) => engine);
  if (engines.length === 0) return;
  for (const corpus of await run.corpora()) {
    report.heading(`A realistic model: ${corpus.name}`);
    const rows: [string, Measurement][] = [];
    for (const engine of engines) {
      rows.push([engine.label, await run.measure(engine, corpus, { kinds: REALISTIC_KINDS, regimes: true })]);
    }
    const compared = engines[0] === XAPLING_REALISTIC && engines[1] === LUCENE_REALISTIC;
    for (const regime of settings.regimes) {
      const ran = rowsIn(rows, regime);
      timingTable(report, ran, REALISTIC_KINDS, regime);
      if (!compared) continue;
      const speed = meanRatio(ran[1][1], ran[0][1], REALISTIC_KINDS);
      report.target(`${corpus.name}: realistic speed beside Lucene, ${regime}`, speed, { atLeast: 1 });
    }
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
    if (engines[0] !== XAPLING_REALISTIC) continue;
    report.target(
      `${corpus.name}: a realistic searcher's peak memory`,
      megabytes(rows[0][1].peakBytes),
      { atMost: 350 },
      ' MB',
    );
    for (let peer = 1; peer < rows.length; peer++) {
      const short = kinds.filter((_, n) => found[0][n] < LEAST_SHARE * found[peer][n]);
      if (short.length > 0) report.failure(`Xapling found far less than ${rows[peer][0]} for ${short.join(', ')}.`);
    }
  }
}
