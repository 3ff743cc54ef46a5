import { readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import type { Report } from '../report/report.js';
import { sum } from './statistics.js';

const SHOWN = 25;

/** Adds to the report the functions in which a CPU profile spent the most time of their own. */
export function summariseProfile(report: Report, path: string): void {
  const { nodes } = JSON.parse(readFileSync(path, 'utf8')) as Profiler.Profile;
  const samples = new Map<string, number>();
  for (const { callFrame, hitCount = 0 } of nodes) {
    if (callFrame.functionName === '(idle)') continue;
    const place = callFrame.url && ` ${callFrame.url.split('/').slice(-2).join('/')}:${callFrame.lineNumber + 1}`;
    const name = (callFrame.functionName || '(anonymous)') + place;
    samples.set(name, (samples.get(name) ?? 0) + hitCount);
  }
  const total = sum([...samples.values()]);
  const busiest = [...samples].sort(([, a], [, b]) => b - a).slice(0, SHOWN);
  report.note(`Profile: ${path}`);
  report.table(
    ['Function', 'Own time'],
    busiest.map(([name, count]) => [name, `${((100 * count) / total).toFixed(1)}%`]),
  );
}
