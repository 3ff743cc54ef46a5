import type { Query, SearchConnection } from 'xapling';
import type { Allowance, Limits } from '../limits.js';
import type { WebOptions } from '../options.js';
import type { Attributes } from './attributes.js';

/** How the text of a search box was read. */
export interface Reading {
  readonly query: Query;
  /** Whether it is known to have matches just as it was typed. */
  readonly isStrict: boolean;
  /** Whether words had to be dropped. */
  readonly relaxed: boolean;
}

/** What the requests of one call share. */
export interface RequestContext extends Allowance {
  /** It holds only the documents that the caller may see, so no search has to apply `filter`. */
  readonly conn: SearchConnection;
  readonly filter: Query | undefined;
  readonly attributes: Attributes;
  readonly options: WebOptions;
  readonly limits: Limits;
  /** The same in all the calls of one client. */
  readonly visit: string;
  /** The texts that have been read. The widgets repeat one text in every request of a call. */
  readonly readings: Map<string, Reading>;
}
