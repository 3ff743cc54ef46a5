import { writeFileSync } from 'node:fs';
import type { Corpus } from '../corpus/corpus.js';
import { SEVEN_KINDS, WEB_KINDS } from '../corpus/workload.js';
import { LUCENE, XAPIAN, XAPLING, type Engine } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import { measureCold, timeRatio, timeRatios, type Measurement } from '../harness/measure.js';
import type { Run } from '../harness/run.js';
import { drawChart, type Panel } from '../report/chart.js';
import { figure } from '../report/report.js';
import { kindsRun, meanRatio, timingTable, type Rows } from '../report/timing-table.js';

type Measured = ReadonlyMap<Engine, Measurement>;

/** The seven kinds and the web queries, on every engine. */
export async function queries(run: Run): Promise<void> {
  const { report, settings } = run;
  const panels: Panel[] = [];
  for (const corpus of await run.corpora()) {
    const title = `${corpus.name}, ${figure(corpus.size)} documents`;
    report.heading(`Queries: ${title}`);
    const measured = new Map<Engine, Measurement>();
    for (const engine of settings.engines) {
      await run.measure(engine, corpus, { kinds: [...SEVEN_KINDS, ...WEB_KINDS] }).then(
        (measurement) => measured.set(engine, measurement),
        (error: Error) => report.failure(`${engine.label}: ${error.message}`),
      );
    }

    const rows: Rows = [...measured].map(([engine, each]) => [`${engine.label} ${each.version}`, each]);
    timingTable(report, rows, SEVEN_KINDS);
    if (settings.cold) await coldTable(run, corpus, measured, rows);
    if (corpus.queries('web-and').length > 0) timingTable(report, rows, WEB_KINDS);
    else
      report.note('The web queries were skipped: ../shared/data/web-queries.tsv was absent when the corpus was made.');
    checkAnswers(run, corpus, measured);
    recordTargets(run, corpus, measured);
    panels.push(panel(title, measured, rows));
  }
  if (panels.some(({ kinds }) => kinds.length > 0)) writeFileSync(settings.chart, drawChart(panels));
}

async function coldTable(run: Run, corpus: Corpus, measured: Measured, rows: Rows): Promise<void> {
  const kinds = kindsRun(rows, SEVEN_KINDS);
  const table: string[][] = [];
  for (const [engine, warm] of measured) {
    if (engine.inMemory) continue;
    const command = [...engine.command(), ...(await run.queryArguments(engine, corpus))];
    const row = [engine.label];
    for (const kind of kinds) row.push(figure(await measureCold(command, kind, warm.kinds.get(kind)!.results.length)));
    table.push([...row, figure(warm.openMicroseconds)]);
  }
  run.report.table(['Cold µs: mean', ...kinds, 'Opening'], table);
}

function checkAnswers({ report }: Run, corpus: Corpus, measured: Measured): void {
  const [first] = measured.keys();
  const reference = measured.has(XAPIAN) ? XAPIAN : first;
  const expected = measured.get(reference)!;
  for (const [engine, actual] of measured) {
    if (engine === reference) continue;
    compareAnswers(report, { title: `${engine.label} beside ${reference.label}`, corpus, actual, expected });
  }
}

function recordTargets({ report }: Run, { name }: Corpus, measured: Measured): void {
  const [xapling, lucene, xapian] = [XAPLING, LUCENE, XAPIAN].map((engine) => measured.get(engine));
  if (xapling && lucene) {
    const speed = meanRatio(lucene, xapling, SEVEN_KINDS);
    report.target(`${name}: speed beside Lucene, geometric mean`, speed, { atLeast: 1.5 });
  }
  if (xapling && xapian) {
    for (const [kind, speed] of timeRatios(xapian, xapling, SEVEN_KINDS)) {
      report.target(`${name}: speed beside Xapian, ${kind}`, speed, { atLeast: 1.5 });
    }
  }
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
