import { type AnyEntity, type FieldName, type Query, type SortKey } from 'xapling';
import type { ClickLog } from './feedback/click-log.js';
import type { Limits } from './limits.js';

/** How the search box uses a vector field. The connection needs its `embed` function. */
export interface HybridOptions<T = AnyEntity> {
  readonly field: FieldName<T>;
  /** The vector's share of the weight, as in `queryHybrid`. */
  readonly ratio?: number | undefined;
  /** How many documents the vector adds to a search's matches at most: 100 by default. */
  readonly k?: number | undefined;
}

/** What the search client, the handler and the page all take. */
export interface WebOptions<T = AnyEntity> {
  /** The only fields that can be returned, searched, filtered, counted or sorted on. The id always can. */
  readonly fields?: readonly FieldName<T>[] | undefined;
  /** More index names, each with its order: `{ products: 'relevance', newest: '-published' }`. */
  readonly indexes?: Readonly<Record<string, SortKey<T> | readonly SortKey<T>[]>> | undefined;
  /**
   * Reads the search box with `queryText`: no operators, typos only where they are needed, and words dropped if nothing
   * has them all. A request's own parameters still win. It is the default of `createPageHandler` only.
   */
  readonly forgiving?: boolean | undefined;
  /** Searches by meaning as well as by words, with `queryHybrid`. It implies `forgiving`. */
  readonly hybrid?: HybridOptions<T> | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** Gives the query that `queryAdjust` adds to a search, such as a `WEIGHT` field or a click model's boost. */
  readonly adjust?:
    | ((search: {
        readonly text: string;
        readonly filter: Query | undefined;
      }) => Query | undefined | Promise<Query | undefined>)
    | undefined;
  /** Logs searches and clicks. Without it, nothing is written anywhere. */
  readonly clickLog?: ClickLog | undefined;
  /** Hears of the failures that callers are not told the cause of. The default is `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

export const WEB_OPTIONS = [
  'fields',
  'indexes',
  'forgiving',
  'hybrid',
  'limits',
  'adjust',
  'clickLog',
  'onError',
  'filter',
];

export function report({ onError = console.error }: Pick<WebOptions, 'onError'>, error: unknown): void {
  onError(error);
}
