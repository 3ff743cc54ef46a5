import { amount, array, record, whole } from '../argument.js';
import { Snapshot } from '../database/snapshot.js';
import { describeNode } from '../query/describe.js';
import type { QueryNode } from '../query/node.js';

/**
 * All that the weights of one query take from the index, as plain data. A search that is given them weighs as if its
 * index had them: so several indexes can rank as one, and a later page can rank as the first did.
 */
export interface QueryStatistics {
  readonly documentCount: number;
  /** By measure of length. */
  readonly averageLengths: Readonly<Record<string, number>>;
  /** By weighted part of the query: how many documents have it, and how often in all. */
  readonly frequencies: Readonly<Record<string, readonly [documents: number, occurrences: number]>>;
}

/** Starts the keys under which typed text keeps the averages of its fields. */
const FIELD_AVERAGE = '\0field';

/** A weighted part of a query: a node, or a typed word. */
export type WeightedPart = QueryNode | string;

interface Use {
  readonly part: WeightedPart;
  readonly documents: number;
  readonly occurrences: number;
}

/** Names a part in `frequencies`. Where a term stands in the query, and how often, has no bearing on them. */
function keyOf(part: WeightedPart): string {
  if (typeof part === 'string') return `"${part}`;
  if (part.kind === 'term') return `=${part.term}`;
  return part.kind === 'blend' ? `=${part.parts.map(({ term }) => term).join('\0')}` : `(${describeNode(part)}`;
}

/** Throws `InvalidArgumentError` unless the statistics are sound. */
export function checkStatistics(statistics: QueryStatistics): void {
  const { documentCount, averageLengths, frequencies } = record('statistics', statistics);
  whole('documentCount', documentCount);
  for (const average of Object.values(record('averageLengths', averageLengths))) amount('An average length', average);
  for (const pair of Object.values(record('frequencies', frequencies))) {
    for (const i of [0, 1]) amount('A frequency', array('A pair of frequencies', pair)[i]);
  }
}

/** The same documents under other average lengths. */
export function withAverages(snapshot: Snapshot, { averageLengths }: QueryStatistics): Snapshot {
  const averages = Object.entries(averageLengths);
  if (averages.every(([key, average]) => snapshot.averageLengths.get(key) === average)) return snapshot;
  const other = new Snapshot(snapshot.shards, snapshot.stores);
  for (const [key, average] of averages) other.averageLengths.set(key, average);
  return other;
}

/** Gives one search the statistics to weigh by, which are its index's own unless it was given others, and notes them. */
export class StatisticsInUse {
  readonly documentCount: number;
  readonly #snapshot: Snapshot;
  readonly #given: QueryStatistics | undefined;
  readonly #used: Use[] = [];

  constructor(snapshot: Snapshot, given: QueryStatistics | undefined) {
    this.documentCount = Math.max(given?.documentCount ?? snapshot.documentCount, Math.sign(snapshot.documentCount));
    this.#snapshot = snapshot;
    this.#given = given;
  }

  /** The frequencies to weigh a part by, given those that it has in this index. */
  of(part: WeightedPart, documents: number, occurrences: number): Use {
    if (this.#given) {
      const given = this.#given.frequencies[keyOf(part)] as readonly [number, number] | undefined;
      if (given && given[0] > 0) [documents, occurrences] = given;
      documents = Math.min(documents, this.documentCount);
    }
    const use = { part, documents, occurrences };
    this.#used.push(use);
    return use;
  }

  /** What was used. `measures` are the keys of the lengths that terms were weighted by. */
  toJSON(measures: readonly string[]): QueryStatistics {
    const hasText = this.#used.some(({ part }) => typeof part === 'string');
    const averages = [...this.#snapshot.averageLengths].filter(
      ([key]) => measures.includes(key) || (hasText && key.startsWith(FIELD_AVERAGE)),
    );
    return {
      documentCount: this.documentCount,
      averageLengths: Object.fromEntries(averages),
      frequencies: Object.fromEntries(this.#used.map((use) => [keyOf(use.part), [use.documents, use.occurrences]])),
    };
  }
}

/**
 * The statistics of several indexes as if they were one, as each of them is to use them. `wordOf` gives the parts that
 * stand for the same word one name, where the indexes have other terms for it.
 */
export function combineStatistics(
  all: readonly QueryStatistics[],
  wordOf = (key: string): string => key,
): QueryStatistics[] {
  const documentCount = all.reduce((sum, own) => sum + own.documentCount, 0);
  const totals = new Map<string, [number, number]>();
  for (const { frequencies } of all) {
    // Within one index, a word that is looked for in two ways counts by the commoner.
    const commonest = Object.entries(frequencies).sort(([, a], [, b]) => a[0] - b[0]);
    for (const [word, [documents, occurrences]] of new Map(commonest.map(([key, pair]) => [wordOf(key), pair]))) {
      const [before, often] = totals.get(word) ?? [0, 0];
      totals.set(word, [before + documents, often + occurrences]);
    }
  }
  const averageOf = (key: string): number => {
    const having = all.filter(({ averageLengths }) => key in averageLengths);
    const documents = having.reduce((sum, own) => sum + own.documentCount, 0);
    return having.reduce((sum, own) => sum + own.averageLengths[key] * own.documentCount, 0) / (documents || 1);
  };
  return all.map(({ averageLengths, frequencies }) => ({
    documentCount,
    averageLengths: Object.fromEntries(Object.keys(averageLengths).map((key) => [key, averageOf(key)])),
    frequencies: Object.fromEntries(Object.keys(frequencies).map((key) => [key, totals.get(wordOf(key))!])),
  }));
}
