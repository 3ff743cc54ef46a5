import type { Kind } from '../corpus/workload.js';
import { inRegime, timeRatios, type Measurement, type Regime, type Timing } from '../harness/measure.js';
import { geometricMean } from '../harness/statistics.js';
import { figure, type Report } from './report.js';

/** Measurements by label. The first is the one that the others are compared with. */
export type Rows = readonly (readonly [string, Measurement])[];

/** The geometric mean, over `kinds`, of how many times as long `other` takes as `base`. */
export function meanRatio(other: Measurement, base: Measurement, kinds: readonly Kind[]): number {
  return geometricMean([...timeRatios(other, base, kinds).values()]);
}

/** The rows that ran in a regime, with their figures there. */
export function rowsIn(rows: Rows, regime: Regime): Rows {
  return rows.flatMap(([label, all]) => {
    const measurement = inRegime(all, regime);
    return measurement ? [[label, measurement] as const] : [];
  });
}

/** Those of `kinds` that any row ran. */
export function kindsRun(rows: Rows, kinds: readonly Kind[]): Kind[] {
  return kinds.filter((kind) => rows.some(([, measurement]) => measurement.kinds.has(kind)));
}

/** Prints means with the p99 in brackets, and each row's time relative to the first row's. */
export function timingTable(report: Report, rows: Rows, wanted: readonly Kind[], regime: Regime = 'repeated'): void {
  const kinds = kindsRun(rows, wanted);
  if (kinds.length === 0) return;
  const [[, base]] = rows;
  const cell = (timing?: Timing): string => (timing ? `${figure(timing.mean)} (${figure(timing.p99)})` : '–');
  report.table(
    [`µs, ${regime}: mean (p99)`, ...kinds, 'Queries', 'Relative time'],
    rows.map(([label, measurement]) => [
      label,
      ...kinds.map((kind) => cell(measurement.kinds.get(kind))),
      figure(kinds.reduce((count, kind) => count + (measurement.kinds.get(kind)?.results.length ?? 0), 0)),
      `${figure(meanRatio(measurement, base, kinds))}×`,
    ]),
  );
}
