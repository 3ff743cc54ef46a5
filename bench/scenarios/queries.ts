import { writeFileSync } from 'node:fs';
import type { Corpus } from '../corpus/corpus.js';
import { REPEATED_QUERIES, SEVEN_KINDS, WEB_KINDS } from '../corpus/workload.js';
import { LUCENE, XAPIAN, XAPLING, type Engine } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import { inRegime, measureCold, timeRatio, type Measurement, type Regime } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { geometricMean } from '../harness/statistics.js';
import { drawChart, type Panel } from '../report/chart.js';
import { figure } from '../report/report.js';
import { kindsRun, meanRatio, rowsIn, timingTable, type Rows } from '../report/timing-table.js';

type Measured = ReadonlyMap<Engine, Measurement>;

/** Xapling's speed as a multiple of Lucene's. */
const TARGETS: Record<Regime, number> = { repeated: 2, fresh: 1.25, live: 1.5 };

/** The seven kinds and the web queries, on every engine. */
export async function queries(run: Run): Promise<void> {
  const { report, settings } = run;
  const panels: Panel[] = [];
  for (const corpus of await run.corpora()) {
    const title = `${corpus.name}, ${figure(corpus.size)} documents`;
    report.heading(`Queries: ${title}`);
    const measured = new Map<Engine, Measurement>();
    for (const engine of settings.engines) {
      await run.measure(engine, corpus, { kinds: [...SEVEN_KINDS, ...WEB_KINDS], regimes: true }).then(
        (measurement) => measured.set(engine, measurement),
        (error: Error) => report.failure(`${engine.label}: ${error.message}`),
      );
    }

    const rows: Rows = [...measured].map(([engine, each]) => [`${engine.label} ${each.version}`, each]);
    for (const regime of settings.regimes) {
      timingTable(report, rowsIn(rows, regime), SEVEN_KINDS, regime);
      judge(run, corpus, measured, regime);
    }
    if (settings.cold) await coldTable(run, corpus, measured, rows);
    if (corpus.queries('web-and').length > 0) timingTable(report, rows, WEB_KINDS);
    else report.note('The web queries were skipped: the data folder had no web-queries.tsv when the corpus was made.');
    panels.push(panel(title, measured, rows));
  }
  if (panels.some(({ kinds }) => kinds.length > 0)) writeFileSync(settings.chart, drawChart(panels));
}

async function coldTable(run: Run, corpus: Corpus, measured: Measured, rows: Rows): Promise<void> {
  const kinds = kindsRun(rows, SEVEN_KINDS);
  const table: string[][] = [];
  const means = new Map<Engine, number>();
  for (const [engine, warm] of measured) {
    if (engine.inMemory) continue;
    const command = [...engine.command(), ...(await run.queryArguments(engine, corpus))];
    const times: number[] = [];
    for (const kind of kinds) times.push(await measureCold(command, kind, warm.kinds.get(kind)!.results.length));
    means.set(engine, geometricMean(times));
    table.push([engine.label, ...[...times, warm.openMicroseconds].map(figure)]);
  }
  run.report.table(['µs, first 20: mean', ...kinds, 'Opening'], table);
  const [xapling, lucene] = [means.get(XAPLING), means.get(LUCENE)];
  if (xapling && lucene)
    run.report.target(`${corpus.name}: speed beside Lucene, first 20`, lucene / xapling, { atLeast: 1 });
}

/** Compares the answers of one regime, and records Xapling's speed there. */
function judge({ report }: Run, corpus: Corpus, all: Measured, regime: Regime): void {
  const measured = new Map<Engine, Measurement>();
  for (const [engine, each] of all) {
    const measurement = inRegime(each, regime);
    if (measurement) measured.set(engine, measurement);
  }
  const [first] = measured.keys();
  const reference = measured.has(XAPIAN) ? XAPIAN : first;
  for (const [engine, actual] of measured) {
    if (engine === reference) continue;
    compareAnswers(report, {
      title: `${engine.label} beside ${reference.label}, ${regime}`,
      corpus,
      actual,
      expected: measured.get(reference)!,
      from: regime === 'fresh' ? REPEATED_QUERIES : 0,
      timedOnly: regime === 'live',
    });
  }
  const [xapling, lucene] = [measured.get(XAPLING), measured.get(LUCENE)];
  if (!xapling || !lucene) return;
  const speed = meanRatio(lucene, xapling, SEVEN_KINDS);
  report.target(`${corpus.name}: speed beside Lucene, ${regime}`, speed, { atLeast: TARGETS[regime] });
}

/** An engine that ran a sample is placed by its ratio to the first engine on those queries. */
function panel(title: string, measured: Measured, rows: Rows): Panel {
  const kinds = kindsRun(rows, SEVEN_KINDS);
  const [first] = measured.values();
  const series = [...measured].map(([{ label }, measurement]) => ({
    label,
    microseconds: kinds.map((kind) => {
      const [timing, base] = [measurement.kinds.get(kind), first.kinds.get(kind)];
      return timing && base ? timeRatio(timing, base) * base.mean : timing?.mean;
    }),
  }));
  return { title, kinds, series };
}
