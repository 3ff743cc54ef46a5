import type { Query, SearchConnection } from 'xapling';
import type { Limits } from '../limits.js';
import type { WebOptions } from '../options.js';
import type { Attributes } from './attributes.js';

/** What the requests of one call share. */
export interface Context {
  /** It holds only the documents that the caller may see, so no search has to apply `filter`. */
  readonly conn: SearchConnection;
  readonly filter: Query | undefined;
  readonly attributes: Attributes;
  readonly options: WebOptions;
  readonly limits: Limits;
  /** The same in all the calls of one client. */
  readonly visit: string;
  /** Whether each reading of a text has matches. The widgets repeat one text in every request of a call. */
  readonly matching: Map<string, boolean>;
  /** Throws if the call has run out of time. */
  readonly checkTime: () => void;
}
