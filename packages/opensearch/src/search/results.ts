import {
  InvalidArgumentError,
  type DocumentId,
  type Position,
  type Query,
  type Slot,
  type StoredDocument,
  type Value,
} from 'xapling/core';
import { UnsupportedError, type ResultItem, type ResultPage, type SearchIndex } from 'xapling/core/internal';
import { idText } from '../mapping/encoding.js';
import { ID } from '../mapping/fields.js';
import { groupValue, storedOf } from '../mapping/source.js';
import type { AnswerHit } from './answer.js';
import type { SearchPlan } from './search-plan.js';

/** What the items of one search share. */
export interface Findings {
  readonly plan: SearchPlan;
  /** The highest weight of any match. */
  readonly best: number;
  /** For each group on the page, how many of its matches were left out. */
  readonly leftOut?: ReadonlyMap<Value, number>;
}

/** The group that a hit was collapsed in. */
export function groupOf({ collapse }: SearchPlan, hit: AnswerHit): string | undefined {
  return collapse && (hit.fields![collapse.group]![0] as string);
}

/** One match. */
export class ServerItem implements ResultItem {
  readonly id: DocumentId;
  readonly rank: number;
  readonly weight: number;
  readonly #hit: AnswerHit;
  readonly #findings: Findings;

  constructor(hit: AnswerHit, rank: number, findings: Findings) {
    const { order, isWeighted } = findings.plan;
    this.id = order.idOf(hit);
    this.rank = rank;
    this.weight = isWeighted ? order.weightOf(hit) : 0;
    this.#hit = hit;
    this.#findings = findings;
  }

  get percent(): number {
    const { best } = this.#findings;
    return best > 0
      ? Math.min(100, Math.max(Math.sign(this.weight), Math.floor((100 * this.weight) / best + 1e-4)))
      : 100;
  }

  get isPinned(): boolean {
    return this.#findings.plan.options.pinned?.includes(this.id) ?? false;
  }

  get collapseKey(): Value | undefined {
    const group = groupOf(this.#findings.plan, this.#hit);
    return group === undefined ? undefined : groupValue(group);
  }

  get collapseCount(): number {
    return this.#findings.leftOut?.get(groupOf(this.#findings.plan, this.#hit)!) ?? 0;
  }

  get sortValues(): (Value | undefined)[] {
    return this.#findings.plan.order.valuesOf(this.#hit);
  }

  get stored(): StoredDocument {
    const stored = this.#hit._source?.stored;
    if (stored) return storedOf({ [ID]: idText(this.id), stored });
    throw new InvalidArgumentError('The document was not loaded. Search with { prefetch: true }.');
  }

  get query(): Query {
    return this.#findings.plan.query;
  }

  matchedElements(countSlot: Slot): number[] | undefined {
    return this.#findings.plan.notes.matchedElements(this.#hit, countSlot);
  }

  /** The server does not say which terms a hit has, so these are all of the query's. */
  matchingTerms(): string[] {
    return this.#findings.plan.notes.terms;
  }

  missingWords(): string[] {
    return this.#findings.plan.notes.missingWords(this.#hit);
  }

  explain(): never {
    throw new UnsupportedError('explain and reasons');
  }
}

/** Where a page ends. */
export interface ServerPosition extends Position {
  /** The highest weight on the first page. The server reports none from before a later one. */
  readonly best?: number;
}

/** Bounds on a number of matches, and a guess between them. */
export interface Total {
  readonly lower: number;
  readonly estimate: number;
  readonly upper: number;
}

/** The hits of one page, and the figures about all matches. */
export interface FoundHits extends Findings {
  readonly hits: readonly AnswerHit[];
  readonly hasMore: boolean;
  readonly total: Total;
  readonly uncollapsed: number;
}

/** A page of matches. `lineage` names the concrete index. */
export function pageOf(found: FoundHits, firstItem: number, database: SearchIndex, lineage: string): ResultPage {
  const { hits, total, plan } = found;
  const items = hits.map((hit, i) => new ServerItem(hit, firstItem + i, found));
  const keys = hits.at(-1)?.sort;
  const position: ServerPosition | undefined = keys && {
    lineage,
    best: found.best,
    rank: firstItem + hits.length,
    pinned: 0,
    last: { keys, revision: 0, address: [0, 0], ties: [] },
    statistics: { documentCount: 0, averageLengths: {}, frequencies: {} },
  };
  return {
    items,
    firstItem,
    size: items.length,
    query: plan.query,
    database,
    matchesLowerBound: total.lower,
    matchesEstimated: total.estimate,
    matchesUpperBound: total.upper,
    uncollapsedMatchesEstimated: found.uncollapsed,
    hasMore: found.hasMore,
    position,
    // The server gives no weights of terms, so in the choice of a passage all count alike.
    termWeight: () => 1,
    // A later read could meet a later version, so the stored text comes with the hits or not at all.
    prefetch: async () => undefined,
  };
}
