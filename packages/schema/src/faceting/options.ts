import { describeValue, optionalCount } from 'xapling/core/internal';
import { hasRanges, type FacetField } from '../model/facet-field.js';
import { checkGrouping, refuseFacet } from '../model/facet-kind.js';
import { LOCALE } from '../model/settings.js';
import type { FacetRequest } from './types.js';

const REQUEST_KEYS = [
  'limit',
  'sort',
  'locale',
  'search',
  'level',
  'parent',
  'ranges',
  'interval',
  'maxRanges',
  'missing',
  'zero',
];

/** Past this, ranges are no longer a summary, and choosing them would take time that the caller did not mean. */
const MAX_RANGES = 1000;

/** Throws `InvalidArgumentError` unless the facet can be listed in this way. */
export function checkRequest(field: FacetField, request: FacetRequest): void {
  const { name } = field;
  checkGrouping(name, field.type, request, REQUEST_KEYS);
  const { limit, sort = 'count', search = '', level, parent, maxRanges } = request;
  optionalCount(`The limit of the facet "${name}"`, limit);
  optionalCount(`The level of the facet "${name}"`, level);
  optionalCount(`The maxRanges of the facet "${name}"`, maxRanges, 1);
  if (sort !== 'count' && sort !== 'value')
    refuseFacet(name, `sorts by "count" or "value", not ${describeValue(sort)}.`);
  if (request.locale !== undefined && !LOCALE[1](request.locale))
    refuseFacet(name, `takes ${LOCALE[0]} as locale, not ${describeValue(request.locale)}.`);
  for (const key of ['missing', 'zero'] as const) {
    if (typeof (request[key] ?? false) !== 'boolean')
      refuseFacet(name, `takes true or false as ${key}, not ${describeValue(request[key])}.`);
  }
  if (typeof search !== 'string') refuseFacet(name, `is searched with a string, not ${describeValue(search)}.`);
  if ((level !== undefined || parent !== undefined) && field.options.separator === undefined) {
    refuseFacet(name, 'has no levels or parents. Declare it with a separator.');
  }
  if (parent !== undefined && typeof parent !== 'string') {
    refuseFacet(name, `takes a path as parent, not ${describeValue(parent)}.`);
  }
  if (maxRanges !== undefined && !hasRanges(field))
    refuseFacet(name, 'holds no numbers or dates, so it has no ranges.');
  if (maxRanges !== undefined && maxRanges > MAX_RANGES) refuseFacet(name, `can choose at most ${MAX_RANGES} ranges.`);
}
