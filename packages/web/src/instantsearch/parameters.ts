import { RequestError, shown } from '../request-error.js';

/** Those that some method reads. */
const HONOURED = `indexName query page hitsPerPage offset length facets maxValuesPerFacet sortFacetValuesBy
  facetFilters numericFilters tagFilters filters optionalFilters distinct attributesToRetrieve attributesToHighlight
  attributesToSnippet highlightPreTag highlightPostTag snippetEllipsisText restrictSearchableAttributes typoTolerance
  queryType removeWordsIfNoResults analytics userToken didYouMean completions tagCloud tagCloudAttributes type facet
  facetName facetQuery maxFacetHits model objectID maxRecommendations threshold queryParameters fallbackParameters queryID
  advancedSyntax facetingAfterDistinct enableRules aroundLatLng aroundRadius insideBoundingBox insidePolygon`;

/** Those that only steer services that do not exist here, or ask for what is always done. */
const WITHOUT_EFFECT = `clickAnalytics analyticsTags ruleContexts minimumAroundRadius enablePersonalization enableABTest
  enableReRanking personalizationImpact getRankingInfo responseFields percentileComputation
  sumOrFiltersScores relevancyStrictness`;

const KNOWN: ReadonlySet<string> = new Set(`${HONOURED} ${WITHOUT_EFFECT}`.split(/\s+/));

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function refuse(name: string, expected: string, value: unknown): never {
  throw new RequestError('BAD_REQUEST', `${name} is ${expected}, not ${shown(value)}.`);
}

/** The parameters of one request, each checked as it is read. One that would be ignored is refused instead. */
export class Parameters {
  readonly #values: ReadonlyMap<string, unknown>;

  /** Clients put parameters either under `params` or beside it. */
  constructor(request: unknown) {
    if (!isRecord(request)) refuse('A request', 'an object', request);
    const { params, ...beside } = request;
    if (params != null && !isRecord(params)) refuse('params', 'an object', params);
    this.#values = new Map([...Object.entries(beside), ...Object.entries(params ?? {})].filter(([, v]) => v != null));
    for (const name of this.#values.keys()) {
      if (KNOWN.has(name)) continue;
      throw new RequestError('UNSUPPORTED_PARAMETER', `The parameter ${shown(name)} is not supported. Leave it out.`);
    }
  }

  /** Whether a request that came among searches is a search for facet values. */
  get isForFacet(): boolean {
    return this.choice('type', ['default', 'facet']) === 'facet';
  }

  raw(name: string): unknown {
    return this.#values.get(name);
  }

  text(name: string, maxLength = Infinity): string | undefined {
    const value = this.raw(name);
    if (value !== undefined && typeof value !== 'string') refuse(name, 'a string', value);
    if (value === undefined || value.length <= maxLength) return value;
    throw new RequestError('QUERY_LIMIT', `${name} has ${value.length} characters, and the limit is ${maxLength}.`);
  }

  /** State that was read from a URL has its numbers as text. */
  count(name: string, most = Infinity): number | undefined {
    const given = this.raw(name);
    if (given === undefined) return undefined;
    const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
    if (!Number.isSafeInteger(value) || (value as number) < 0) refuse(name, 'a whole number from 0 up', given);
    if ((value as number) <= most) return value as number;
    throw new RequestError('PAGE_LIMIT', `${name} is ${value}, and the limit is ${most}. Ask for fewer.`);
  }

  /** One of the choices, of which the first is the default unless another is given. */
  choice<const T>(name: string, choices: readonly T[], fallback: T = choices[0]): T {
    const value = (this.raw(name) ?? fallback) as T;
    if (choices.includes(value)) return value;
    return refuse(
      name,
      `one of ${choices
        .filter((one) => one !== undefined)
        .map(shown)
        .join(', ')}`,
      value,
    );
  }

  /** A bare string is a list of one. */
  names(name: string): string[] | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    const list: unknown[] = Array.isArray(value) ? value : [value];
    if (list.every((item) => typeof item === 'string')) return [...new Set(list)].filter((item) => item !== '');
    return refuse(name, 'a string or an array of strings', value);
  }
}
