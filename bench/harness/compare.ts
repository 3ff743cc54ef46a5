import type { Corpus } from '../corpus/corpus.js';
import { readPlain } from '../corpus/rows.js';
import type { Report } from '../report/report.js';
import { difference, expectedResult } from './agreement.js';
import type { Measurement } from './measure.js';

const SHOWN = 5;
const sizes = new WeakMap<Corpus, Map<string, number>>();

function sizeOf(corpus: Corpus, id: string): number | undefined {
  if (!sizes.has(corpus)) {
    sizes.set(corpus, new Map(Array.from(readPlain(corpus.plainFile), (document) => [document.id, document.size])));
  }
  return sizes.get(corpus)?.get(id);
}

export interface Comparison {
  /** Who is compared with whom, for the report. */
  title: string;
  corpus: Corpus;
  actual: Measurement;
  expected: Measurement;
  /** Compare only the timed results, with totals this many times the expected ones. */
  copies?: number;
  /** The place of the first query that was run, among its kind's. */
  from?: number;
  /** The answers were taken after later writes, so the timed results are compared with each other alone. */
  timedOnly?: boolean;
}

/** Reports whether two measurements gave the same answers, and whether the timed runs returned what those imply. */
export function compareAnswers(report: Report, comparison: Comparison): void {
  const { title, corpus, actual, expected, copies, from, timedOnly } = comparison;
  if (copies && [...expected.kinds.values()].some(({ answers }) => !answers)) return;
  const problems: string[] = [];
  let compared = 0;
  for (const [kind, { answers, results }] of actual.kinds) {
    const queries = corpus.allQueries(kind).slice(from);
    const truth = expected.kinds.get(kind);
    if (!truth) continue;
    for (let n = 0; n < Math.min(results.length, truth.results.length); n++) {
      compared++;
      const answer = truth.answers?.[n];
      const result = answer && !timedOnly ? expectedResult(kind, answer.total * (copies ?? 1)) : truth.results[n];
      const problem =
        (answers && answer && !copies ? difference(kind, answers[n], answer, (id) => sizeOf(corpus, id)) : undefined) ??
        (results[n] === result ? undefined : `the timed run returned ${results[n]}, not ${result}`);
      if (problem) problems.push(`${kind} \`${queries[n].text}\`: ${problem}`);
    }
  }
  if (compared === 0) report.note(`${title}: answers were not compared.`);
  else if (problems.length === 0) report.note(`${title}: all ${compared} answers agree.`);
  else report.failure(`${title}: ${problems.length} of ${compared} answers differ.`, problems.slice(0, SHOWN));
}
