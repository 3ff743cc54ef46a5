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
}

/** Reports whether two measurements gave the same answers, and whether the timed runs returned what those imply. */
export function compareAnswers(report: Report, { title, corpus, actual, expected, copies }: Comparison): void {
  const problems: string[] = [];
  let compared = 0;
  for (const [kind, { answers, results }] of actual.kinds) {
    const queries = corpus.queries(kind);
    expected.kinds
      .get(kind)
      ?.answers?.slice(0, results.length)
      .forEach((truth, n) => {
        compared++;
        const result = expectedResult(kind, truth.total * (copies ?? 1));
        const problem =
          (answers && !copies ? difference(kind, answers[n], truth, (id) => sizeOf(corpus, id)) : undefined) ??
          (results[n] === result ? undefined : `the timed run returned ${results[n]}, not ${result}`);
        if (problem) problems.push(`${kind} \`${queries[n].text}\`: ${problem}`);
      });
  }
  if (compared === 0) report.note(`${title}: answers were not compared.`);
  else if (problems.length === 0) report.note(`${title}: all ${compared} answers agree.`);
  else report.failure(`${title}: ${problems.length} of ${compared} answers differ.`, problems.slice(0, SHOWN));
}
