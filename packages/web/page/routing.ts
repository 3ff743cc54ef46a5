import type { IndexUiState, Router, StateMapping, UiState } from 'instantsearch.js';
import type { ShownFacet } from '../src/page/layout.js';
import { layout, routers } from './library.js';

/** The parameters of the address, in order. */
type Route = { readonly pairs: [string, string][] };

const { indexName, facets } = layout;
const SORT_PREFIX = `${indexName}_`;
/** The lowest level that a hierarchy's menu shows. */
const LEVELS = 8;

export function levelsOf({ name }: ShownFacet): string[] {
  return Array.from({ length: LEVELS }, (_, level) => `${name}.lvl${level}`);
}

export function isRanged({ type }: ShownFacet): boolean {
  return type === 'number' || type === 'date';
}

/** A field that is called like one of the page's own parameters is set apart from it. */
function keyOf({ name }: ShownFacet): string {
  return /^_*(?:q|page|sort)$/.test(name) ? `_${name}` : name;
}

function chosenIn(state: IndexUiState, facet: ShownFacet): string[] {
  const own = <V>(table: Record<string, V> | undefined, key: string): V[] =>
    table && Object.hasOwn(table, key) ? [table[key]] : [];
  if (isRanged(facet)) return own(state.range, facet.name).map((range) => range.replace(':', '..'));
  if (facet.separator === undefined) return own(state.refinementList, facet.name).flat();
  return own(state.hierarchicalMenu, levelsOf(facet)[0]).map((path) => path.join(facet.separator));
}

function stateToRoute({ [indexName]: state = {} }: UiState): Route {
  const pairs: [string, string | undefined][] = [
    ['q', state.query],
    ...facets.flatMap((facet) => chosenIn(state, facet).map((value): [string, string] => [keyOf(facet), value])),
    ['sort', state.sortBy?.slice(SORT_PREFIX.length)],
    ['page', state.page?.toString()],
  ];
  return { pairs: pairs.filter((pair): pair is [string, string] => Boolean(pair[1])) };
}

function routeToState({ pairs }: Route): UiState {
  const parameters = new URLSearchParams(pairs);
  const table = <V>(
    isKind: (facet: ShownFacet) => boolean,
    entry: (facet: ShownFacet, values: string[]) => [string, V],
  ): Record<string, V> =>
    Object.fromEntries(
      facets
        .filter((facet) => isKind(facet) && parameters.has(keyOf(facet)))
        .map((facet) => entry(facet, parameters.getAll(keyOf(facet)))),
    );
  const page = Number(parameters.get('page'));
  const state: IndexUiState = {
    query: parameters.get('q')?.slice(0, layout.limits.queryLength),
    page: Number.isInteger(page) && page > 1 ? page : undefined,
    sortBy: parameters.has('sort') ? SORT_PREFIX + parameters.get('sort') : undefined,
    range: table(isRanged, ({ name }, [range]) => [name, range.replace('..', ':')]),
    refinementList: table(
      (facet) => !isRanged(facet) && facet.separator === undefined,
      ({ name }, values) => [name, values],
    ),
    hierarchicalMenu: table(
      ({ separator }) => separator !== undefined,
      (facet, [path]) => [levelsOf(facet)[0], path.split(facet.separator!)],
    ),
  };
  return { [indexName]: state };
}

/** Keeps the search in the address, as in `?q=chess&section=games&size=..500`. */
export function routing(): { router: Router<Route>; stateMapping: StateMapping<UiState, Route> } {
  const router = routers.history<Route>({
    cleanUrlOnDispose: false,
    parseURL: ({ location }) => ({ pairs: [...new URLSearchParams(location.search)] }),
    createURL: ({ location, routeState }) =>
      Object.assign(new URL(location.href), { search: new URLSearchParams(routeState.pairs).toString() }).href,
    // The write is delayed, and an item may have been opened since.
    push: (url) => history.pushState(null, '', Object.assign(new URL(url), { hash: location.hash })),
    windowTitle: ({ pairs }) => [new URLSearchParams(pairs).get('q'), layout.title].filter(Boolean).join(' – '),
  });
  return { router, stateMapping: { stateToRoute, routeToState } };
}
