import { randomUUID } from 'node:crypto';
import {
  InvalidArgumentError,
  QueryLimitError,
  RevisionExpiredError,
  type Query,
  type SearchConnection,
} from 'xapling';
import { Attributes } from './instantsearch/attributes.js';
import { recordClick } from './instantsearch/click.js';
import type { RequestContext } from './instantsearch/context.js';
import { searchFacetValues } from './instantsearch/facet-values.js';
import { Parameters } from './instantsearch/parameters.js';
import { findRelated } from './instantsearch/related.js';
import { search } from './instantsearch/search.js';
import { inTime, readLimits, type Limits } from './limits.js';
import type { WebOptions } from './options.js';
import { RequestError, shown } from './request-error.js';
import { Subsets } from './subsets.js';

/** One call of a client's method. All but `filter` comes from outside, and is unchecked. */
export interface Call {
  readonly method: unknown;
  readonly requests: unknown;
  readonly visit: unknown;
  readonly filter: Query | undefined;
  /** Aborted if the caller goes away. */
  readonly signal?: AbortSignal;
}

type Method = (request: Parameters, context: RequestContext) => Promise<object>;

const METHODS = new Map<unknown, Method>([
  [
    'search',
    (request, context): Promise<object> => (request.isForFacet ? searchFacetValues : search)(request, context),
  ],
  ['searchForFacetValues', searchFacetValues],
  ['getRecommendations', findRelated],
  ['sendClick', recordClick],
]);

/** Answers the calls of a search client. Requests only ever meet the subset of the index that their filter matches. */
export class Service {
  readonly limits: Limits;
  readonly #options: WebOptions;
  readonly #subsets: Subsets;
  #attributes: Attributes;

  constructor(conn: SearchConnection, options: WebOptions) {
    if (options.forgiving !== undefined && typeof options.forgiving !== 'boolean')
      throw new InvalidArgumentError(`forgiving is true or false, not ${shown(options.forgiving)}.`);
    this.limits = readLimits(options.limits);
    this.#options = options;
    this.#subsets = new Subsets(conn);
    this.#attributes = new Attributes(conn, options);
  }

  /** One answer for each request. */
  async answer({ method: name, requests, visit, filter, signal }: Call): Promise<object[]> {
    const { limits } = this;
    const method = METHODS.get(name);
    if (!method) {
      const known = [...METHODS.keys()].join(', ');
      throw new RequestError('BAD_REQUEST', `There is no method ${shown(name)}. The methods are: ${known}.`);
    }
    if (!Array.isArray(requests))
      throw new RequestError('BAD_REQUEST', `requests is an array, not ${shown(requests)}.`);
    if (requests.length > limits.batch) {
      const message = `The call has ${requests.length} requests, and the limit is ${limits.batch}. Send fewer at once.`;
      throw new RequestError('BATCH_LIMIT', message);
    }
    const parameters = requests.map((request) => new Parameters(request));
    const shared = { options: this.#options, limits, filter, visit: typeof visit === 'string' ? visit : randomUUID() };
    const late = (): RequestError =>
      new RequestError('TIME_LIMIT', `Searching took more than ${limits.time} ms. Ask for less, or be more specific.`);

    return inTime(
      limits.time,
      late,
      async (allowance) => {
        const run = async (): Promise<object[]> => {
          const conn = await this.#subsets.of(filter);
          if (!this.#attributes.fits(conn)) this.#attributes = new Attributes(conn, this.#options);
          const context = { ...shared, ...allowance, conn, attributes: this.#attributes, readings: new Map() };
          const answers: object[] = [];
          for (const request of parameters) {
            await allowance.pause();
            answers.push(await method(request, context));
          }
          return answers;
        };
        return run()
          .catch((error: unknown) => {
            if (error instanceof RevisionExpiredError && filter) return this.#subsets.renew().then(run);
            throw error;
          })
          .catch((error: unknown) => {
            throw error instanceof QueryLimitError ? new RequestError('QUERY_LIMIT', error.message) : error;
          });
      },
      signal,
    );
  }
}
