import { FixedWeightPostingSource, Query, type DocumentId } from 'xapling/core';
import { filterKey } from '../filter-key.js';
import type { Session } from './session.js';

/** What clicks say of one document for one query. The three chances are from 0 to 1. */
export interface ClickEstimate {
  readonly id: DocumentId;
  /** In how many sessions it was read: it stood at or above the last click. */
  readonly views: number;
  /** The chance that someone who reads it clicks on it. */
  readonly attractiveness: number;
  /** The chance that someone who clicks on it looks no further. */
  readonly satisfaction: number;
  /** The product of the two. */
  readonly relevance: number;
}

/** The options of `ClickModel.boost`. */
export interface BoostOptions {
  /** What a relevance of 1 adds to a document's weight: 20 by default. */
  readonly weight?: number | undefined;
  /** The server-side filter of the search. Only sessions that ran under the same one count. */
  readonly filter?: Query | undefined;
}

interface Counts {
  views: number;
  clicks: number;
  lastClicks: number;
}

const DEFAULT_WEIGHT = 20;
/** A boost costs time for each document in it, so it takes those that were read most. */
const MOST_BOOSTED = 200;
const UNSEEN = estimate('', { views: 0, clicks: 0, lastClicks: 0 });

/** Both chances have a uniform prior, which adds one success and one failure. */
function estimate(id: DocumentId, { views, clicks, lastClicks }: Counts): ClickEstimate {
  const attractiveness = (clicks + 1) / (views + 2);
  const satisfaction = (lastClicks + 1) / (clicks + 2);
  return { id, views, attractiveness, satisfaction, relevance: attractiveness * satisfaction };
}

/** Texts that differ only in case or spacing are one query. */
function keyOf(scope: string, text: string): string {
  return `${scope} ${text.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase()}`;
}

/**
 * The simplified dynamic Bayesian network of Chapelle and Zhang (2009). It takes people to read down the list, and to
 * stop at the click that satisfies them. So a result counts as passed over only if something below it was clicked.
 *
 * @example
 * const model = await ClickModel.fit(clickLog.sessions());
 * await conn.search(conn.queryAdjust(conn.queryParse(text), model.boost(text)));
 */
export class ClickModel {
  readonly #counts = new Map<string, Map<DocumentId, Counts>>();

  private constructor() {}

  /** Learns from sessions in one pass. Those without a click say nothing, and a repeated click counts once. */
  static async fit(sessions: AsyncIterable<Session> | Iterable<Session>): Promise<ClickModel> {
    const model = new ClickModel();
    for await (const session of sessions) model.#learn(session);
    return model;
  }

  /** The documents that were read for a query, the most relevant first. */
  estimates(text: string, { filter }: Pick<BoostOptions, 'filter'> = {}): ClickEstimate[] {
    const documents = this.#counts.get(keyOf(filterKey(filter), text)) ?? [];
    return Array.from(documents, ([id, counts]) => estimate(id, counts)).sort((a, b) => b.relevance - a.relevance);
  }

  /**
   * A query for `queryAdjust` that weighs each document by its relevance. One that nobody has read gets the prior of a
   * quarter, so those that are passed over sink below it. For a query without clicks, it changes nothing.
   */
  boost(text: string, options: BoostOptions = {}): Query {
    const { weight = DEFAULT_WEIGHT } = options;
    const weighing = ({ relevance }: ClickEstimate): Query =>
      Query.source(new FixedWeightPostingSource(weight * relevance));
    const known = this.estimates(text, options)
      .sort((a, b) => b.views - a.views)
      .slice(0, MOST_BOOSTED);
    if (known.length === 0) return Query.matchNothing();
    const others = weighing(UNSEEN).andNot(Query.ids(known.map(({ id }) => id)));
    return others.or(...known.map((document) => weighing(document).filter(Query.ids([document.id]))));
  }

  #learn({ scope, text, results }: Session): void {
    const last = results.findLastIndex(({ clicks }) => clicks > 0);
    if (last < 0) return;
    const key = keyOf(scope, text);
    const documents = this.#counts.get(key) ?? new Map<DocumentId, Counts>();
    this.#counts.set(key, documents);
    results.slice(0, last + 1).forEach(({ id, clicks }, i) => {
      const counts = documents.get(id) ?? { views: 0, clicks: 0, lastClicks: 0 };
      documents.set(id, counts);
      counts.views++;
      if (clicks > 0) counts.clicks++;
      if (i === last) counts.lastClicks++;
    });
  }
}
