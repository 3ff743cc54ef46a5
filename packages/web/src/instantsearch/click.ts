import { createHash } from 'node:crypto';
import type { LoggedPage } from '../feedback/click-log.js';
import { filterKey } from '../filter-key.js';
import { report } from '../options.js';
import { RequestError } from '../request-error.js';
import type { RequestContext } from './context.js';
import { FILTER_PARAMETERS } from './filters.js';
import { refuse, type Parameters } from './parameters.js';

const DAY = 86_400_000;
const MAX_QUERY_ID = 100;
/** What makes a search another one, besides its text. The page is not among them. */
const IDENTITY = [
  'indexName',
  'hitsPerPage',
  'length',
  'distinct',
  'restrictSearchableAttributes',
  ...FILTER_PARAMETERS,
];

/**
 * Logs a page of results, and gives its query id. The id is a hash of the search, the visitor and the day, so all
 * servers give all its pages the same one without sharing any state. A log that fails does not fail the search.
 */
export async function recordPage(
  request: Parameters,
  page: Pick<LoggedPage, 'text' | 'offset' | 'ids'>,
  { options, filter, visit }: RequestContext,
): Promise<string | undefined> {
  if (!options.clickLog) return undefined;
  const who = [filterKey(filter), request.text('userToken') ?? visit, Math.floor(Date.now() / DAY)];
  const identity = JSON.stringify([who, page.text.trim(), IDENTITY.map((name) => request.raw(name))]);
  const queryId = `q${createHash('sha256').update(identity).digest('hex').slice(0, 31)}`;
  try {
    await options.clickLog.logSearch({ ...page, queryId, filter });
    return queryId;
  } catch (error) {
    report(options, error);
    return undefined;
  }
}

/** Every click gets the same answer. Only one on a hit that its search showed is ever counted. */
export async function recordClick(request: Parameters, { options, filter }: RequestContext): Promise<object> {
  if (!options.clickLog) throw new RequestError('NOT_FOUND', 'This server keeps no click log, so it takes no clicks.');
  const queryId = request.text('queryID', MAX_QUERY_ID);
  if (!queryId || !/^[\w-]+$/.test(queryId)) refuse('queryID', 'the id that a search gave', queryId);
  const id = request.text('objectID') ?? refuse('objectID', 'the id of a hit', undefined);
  await options.clickLog.logClick({ queryId, id, filter });
  return {};
}
