/** One search, as InstantSearch sends it. */
export interface SearchRequest {
  /** The index's name, or one that stands for an order, such as `book_price_desc`. */
  readonly indexName?: string | undefined;
  readonly params?: object | undefined;
}

/** A request for the documents that are like one. */
export interface RelatedRequest {
  readonly indexName?: string | undefined;
  /** `related-products` or `looking-similar`. */
  readonly model?: string | undefined;
  readonly objectID?: string | undefined;
  readonly maxRecommendations?: number | undefined;
  /** The least `_score`, from 0 to 100. */
  readonly threshold?: number | undefined;
  readonly queryParameters?: object | undefined;
  readonly fallbackParameters?: object | undefined;
}

/** A text with its matches between the requested tags. It is not escaped: the widgets do that. */
export interface MarkedText {
  value: string;
  matchLevel: 'none' | 'partial' | 'full';
  matchedWords: string[];
  fullyHighlighted?: boolean;
}

/** Marked texts, in the shape of the values that they come from. */
export type MarkedValue = MarkedText | MarkedText[] | { [name: string]: MarkedValue };

/** A place, as the map widgets take it. */
export interface GeoLocation {
  lat: number;
  lng: number;
}

/** A document's exposed fields as JSON, with its id as text. */
export type SearchHit<T = Record<string, unknown>> = T & {
  objectID: string;
  /** The typed words that it lacks, if the answer is `relaxed`. */
  _missingWords?: string[];
  /** Its place, or its places if it has several. */
  _geoloc?: GeoLocation | GeoLocation[];
  /** With `aroundLatLng`, how many metres away its nearest place is. */
  _rankingInfo?: { geoDistance: number; matchedGeoLocation: { distance: number } };
  /** For each scoped property that was filtered, the indexes of the elements that passed. */
  _matchedElements?: Record<string, number[]>;
  _highlightResult?: Record<string, MarkedValue>;
  _snippetResult?: Record<string, MarkedValue>;
};

/** The answer to one search. */
export interface SearchResponse<T = Record<string, unknown>> {
  hits: SearchHit<T>[];
  nbHits: number;
  page: number;
  /** Only the pages within the limit on depth. */
  nbPages: number;
  hitsPerPage: number;
  facets: Record<string, Record<string, number>>;
  facets_stats: Record<string, { min: number; max: number; avg: number; sum: number }>;
  /** With the facets `['*']`, the order in which `dynamicWidgets` shows them. */
  renderingContent?: { facetOrdering: { facets: { order: string[] } } };
  exhaustiveNbHits: boolean;
  exhaustiveFacetsCount: boolean;
  query: string;
  index: string;
  params: string;
  processingTimeMS: number;
  /** Present if words of the query had to be dropped to find anything. */
  relaxed?: true;
  /** Present if the search was logged. Send it back with a click. */
  queryID?: string;
  /** The query with its spelling corrected, if `didYouMean` was asked for and only the correction has matches. */
  didYouMean?: string;
  /** The query with its last word finished, if `completions` was asked for. */
  completions?: string[];
  /** Words of the matches with weights from 0 to 1, if `tagCloud` was asked for. */
  tagCloud?: { term: string; weight: number }[];
}

/** The answer to a search among the values of a facet. */
export interface FacetValuesResponse {
  facetHits: { value: string; highlighted: string; count: number }[];
  exhaustiveFacetsCount: boolean;
  processingTimeMS: number;
}

/** The documents that are like one, the most alike first. */
export interface RelatedResponse<T = Record<string, unknown>> {
  hits: (SearchHit<T> & { _score: number })[];
  nbHits: number;
  processingTimeMS: number;
}

/** A click on a hit of a logged search. */
export interface Click {
  readonly queryID: string;
  readonly objectID: string;
}

/** What InstantSearch takes as its `searchClient`. */
export interface SearchClient {
  search<T = Record<string, unknown>>(requests: readonly SearchRequest[]): Promise<{ results: SearchResponse<T>[] }>;
  /** Each request's `params` has a `facetName` and a `facetQuery`. */
  searchForFacetValues(requests: readonly SearchRequest[]): Promise<FacetValuesResponse[]>;
  /** The types of InstantSearch ask for this form, but no widget sends it, and it is refused. */
  searchForFacetValues(request: { readonly facetName: string }): Promise<never>;
  getRecommendations<T = Record<string, unknown>>(
    requests: readonly RelatedRequest[],
  ): Promise<{ results: RelatedResponse<T>[] }>;
  /** Adds a click to the server's click log. */
  sendClick(click: Click): Promise<void>;
}
