import { FieldUsageError, InvalidArgumentError, type SearchConnection } from 'xapling';
import { Attributes, isNumeric, type Attribute } from '../instantsearch/attributes.js';
import { readLimits } from '../limits.js';
import type { Layout, ShownFacet, ShownField } from './layout.js';
import type { PageOptions } from './page-options.js';

const MOST_DETAILS = 6;
const MOST_FACETS = 12;
const HEADING = /^(?:title|name|subject|headline)$/i;
const LONG_TEXT = /^(?:body|text|content|description|summary|abstract|overview|blurb)$/i;

/** `releaseDate` and `release_date` both become "Release date". */
function labelOf(name: string): string {
  const words = name
    .replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/[._\s]+/g, ' ');
  return words.trim().replace(/^./u, (first) => first.toUpperCase()) || name;
}

function own<V>(table: Readonly<Record<string, V>> | undefined, name: string): V | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

function areEdges(edges: unknown): edges is number[] {
  return Array.isArray(edges) && edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]));
}

/** Decides what the page shows. It reads the schema and no document, so it is the same for every tenant. */
export function chooseLayout(conn: SearchConnection, options: PageOptions, api: string): Layout {
  const attributes = new Attributes(conn, options);
  const { fields } = conn.schema;
  const { all, id } = attributes;

  function checked(option: string, name: string, isFit: (attribute: Attribute) => unknown): Attribute {
    const fit = all.filter(isFit);
    const attribute = fit.find((other) => other.name === name);
    if (attribute) return attribute;
    const names = fit.map((other) => other.name).join(', ') || 'none';
    throw new FieldUsageError(name, `"${name}" cannot be the page's ${option}. The fields that can are: ${names}.`);
  }
  const isStored = ({ stored }: Attribute): boolean => stored;
  const text = (option: 'heading' | 'subheading' | 'summary'): string | undefined => {
    const name = options[option];
    return name === undefined || name === id ? name : checked(option, name, isStored).name;
  };
  const list = (
    option: 'details' | 'facets' | 'sorts' | 'cloud',
    isFit: (attribute: Attribute) => unknown,
  ): Attribute[] | undefined => options[option]?.map((name) => checked(option, name, isFit));
  const shown = ({ name, type }: Attribute): ShownField => ({
    name,
    label: own(options.labels, name) ?? labelOf(name),
    type,
    timeZone: fields[name].timeZone,
  });

  for (const name of Object.keys(options.labels ?? {})) if (name !== id) checked('labels', name, () => true);
  for (const [name, edges] of Object.entries(options.ranges ?? {})) {
    checked('ranges', name, ({ type, slot }) => type === 'number' && slot);
    if (!areEdges(edges)) throw new InvalidArgumentError(`The ranges of "${name}" are numbers that ascend.`);
  }
  const facet = (attribute: Attribute): ShownFacet => {
    const { name, type, separator } = attribute;
    const edges = own(options.ranges, name) ?? Object(fields[name].FACET).ranges;
    return { ...shown(attribute), separator, edges: type === 'number' && areEdges(edges) ? edges : undefined };
  };

  // A short field is usually given more weight than a long one, and is usually declared before it.
  const weightOf = ({ name }: Attribute): number => Object(fields[name].INDEX_FREETEXT).weight ?? 1;
  const texts = all.filter(({ isText, stored }) => isText && stored).sort((a, b) => weightOf(b) - weightOf(a));
  const taken = [text('heading'), text('subheading'), text('summary')];
  const free = (among: readonly Attribute[]): string[] =>
    among.map(({ name }) => name).filter((name) => !taken.includes(name));
  const titles = free(all.filter(({ name, stored }) => stored && HEADING.test(name)));
  const heading = (taken[0] ??= titles[0] ?? free(texts).find((name) => !LONG_TEXT.test(name)) ?? id);
  const summary = (taken[2] ??= free(texts).find((name) => LONG_TEXT.test(name)) ?? free(texts).at(-1));
  const subheading = (taken[1] ??= free(texts.filter(({ isFacet }) => !isFacet))[0]);

  const isSearched = ({ searchedByDefault }: Attribute): boolean => searchedByDefault;
  const isCounted = ({ slot }: Attribute): boolean => slot !== undefined;
  const isDetail = ({ name, stored, isFacet, sortable, filterable }: Attribute): boolean =>
    stored && !taken.includes(name) && (isFacet || sortable || (filterable && !fields[name].WEIGHT));
  const usual = all.filter((one) => one.isFacet || (one.sortable && isNumeric(one) && one.name !== id));
  const { hitsPerPage, facetValues, queryLength } = readLimits(options.limits);
  return {
    title: options.title ?? labelOf(conn.name),
    api,
    indexName: conn.name,
    heading,
    subheading,
    summary,
    details: (list('details', isStored) ?? all.filter(isDetail).slice(0, MOST_DETAILS)).map(shown),
    stored: all.filter(isStored).map(shown),
    facets: (list('facets', isCounted) ?? usual.slice(0, MOST_FACETS)).map(facet),
    sorts: (list('sorts', ({ sortable }) => sortable) ?? all.filter(({ sortable }) => sortable)).map(shown),
    cloud: (list('cloud', isSearched) ?? all.filter(isSearched)).map(({ name }) => name),
    hasText: all.some(({ isText }) => isText),
    limits: {
      hitsPerPage: Math.min(hitsPerPage, 10),
      facetValues: Math.min(facetValues, 30),
      queryLength: Math.min(queryLength, 10_000),
    },
  };
}
