import { FieldUsageError, InvalidArgumentError, type SearchConnection } from 'xapling';
import { isCompared, isNumeric, type Attribute, type Attributes } from '../instantsearch/attributes.js';
import { readLimits } from '../limits.js';
import { SampledField } from './column.js';
import { Guesses, type CardRoles } from './guess-roles.js';
import type { Layout, ShownFacet, ShownField } from './layout.js';
import { readWording, type PageOptions } from './page-options.js';
import type { Sample } from './sample.js';

const CARD_ROLES = ['heading', 'subheading', 'summary', 'picture', 'link', 'price', 'rating'] as const;
const CURRENCY_SIGNS: Readonly<Record<string, string>> = { '€': 'EUR', '£': 'GBP', $: 'USD', '¥': 'JPY', '₹': 'INR' };
/** Twelve cards fill the last row of a grid of two, three or four columns. */
const HITS_PER_PAGE = { plain: 10, pictured: 12 };

/** `releaseDate` and `release_date` both become "Release date". */
function labelOf(name: string): string {
  const words = name
    .replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/[._\s]+/g, ' ');
  return words.trim().replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** A label without what only says how the data is kept: `variants.Variant Price` is a "Price". */
function shortLabelOf({ name, means }: SampledField): string {
  if (means === 'year' && /^\w+[_ ]\w+[_ ]year$/i.test(name)) return 'Year';
  const short = name.replace(/^(?:variants?[._ ])+(?=.)/i, '').replace(/(?<=.)[_ ]\(?html\)?$/i, '');
  return labelOf(means === 'language' || means === 'region' ? short.replace(/(?<=.)[_ ]?code$/i, '') : short);
}

/** Shops export an option as two columns, such as `Attribute 1 name` and `Attribute 1 value`. The first labels the second. */
function optionNameOf({ name }: SampledField, columns: readonly SampledField[]): string | undefined {
  const stem = /^(.*\d[_ ]?)value/i.exec(name)?.[1];
  const label = stem && columns.find((other) => other.name.toLowerCase() === `${stem}name`.toLowerCase())?.constant;
  return typeof label === 'string' && label !== '' ? label : undefined;
}

function own<V>(table: Readonly<Record<string, V>> | undefined, name: string): V | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

function areEdges(edges: unknown): edges is number[] {
  return Array.isArray(edges) && edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]));
}

function currencyOf(
  code: string | undefined,
  price: SampledField | undefined,
  columns: readonly SampledField[],
): Layout['currency'] {
  if (!price) return undefined;
  const known = Intl.supportedValuesOf('currency');
  const inName = price.name
    .match(/[€£$¥₹]|(?<![a-z])[a-z]{3}(?=\)?$)/gi)
    ?.map((sign) => CURRENCY_SIGNS[sign] ?? sign.toUpperCase());
  code ??= inName?.find((one) => known.includes(one) && one !== 'ALL' && one !== 'TOP');
  const field = columns.find((column) => column.attribute.stored && column.isNamed(/(?:^| )currency(?: code)?$/))?.name;
  return code !== undefined ? { code } : field === undefined ? undefined : { field };
}

/** Decides what the page shows: what the options say, and otherwise what the schema and the sample suggest. */
export function chooseLayout(
  conn: SearchConnection,
  { all, id }: Attributes,
  options: PageOptions,
  { api, sample }: { readonly api: string; readonly sample?: Sample | undefined },
): Layout {
  const { fields } = conn.schema;
  const columns = all.map(
    (attribute) => new SampledField(attribute, fields[attribute.name], sample?.get(attribute.name)),
  );
  const guesses = new Guesses(columns, id);

  function checked(option: string, name: string, isFit: (attribute: Attribute) => unknown): SampledField {
    const fit = columns.filter(({ attribute }) => isFit(attribute));
    const column = fit.find((other) => other.name === name);
    if (column) return column;
    const names = fit.map((other) => other.name).join(', ') || 'none';
    throw new FieldUsageError(name, `"${name}" cannot be the page's ${option}. The fields that can are: ${names}.`);
  }
  const list = (
    option: 'details' | 'facets' | 'sorts' | 'cloud',
    isFit: (attribute: Attribute) => unknown,
  ): SampledField[] | undefined => options[option]?.map((name) => checked(option, name, isFit));
  const isStored = ({ stored }: Attribute): boolean => stored;

  const given: Partial<CardRoles> = {};
  for (const role of CARD_ROLES) {
    const name = options[role];
    if (name === undefined) continue;
    const isFit = (attribute: Attribute): boolean =>
      attribute.stored && (role !== 'rating' || attribute.type === 'number');
    given[role] = name === false || (name === id && !fields[id]) ? undefined : checked(role, name, isFit);
  }
  const roles = guesses.card(given);
  const nameOf = (role: keyof CardRoles): string | undefined => options[role] || roles[role]?.name;
  const { picture, price, rating } = roles;

  const shown = (column: SampledField): ShownField => {
    const { name, attribute, definition, means } = column;
    const short = optionNameOf(column, columns) ?? shortLabelOf(column);
    const isShared = columns.some((other) => other !== column && shortLabelOf(other) === short);
    return {
      name,
      label: own(options.labels, name) ?? (isShared ? labelOf(name) : short),
      type: attribute.type,
      timeZone: definition.timeZone,
      means: column === price ? 'money' : means,
    };
  };
  for (const name of Object.keys(options.labels ?? {})) if (name !== id) checked('labels', name, () => true);
  for (const [name, edges] of Object.entries(options.ranges ?? {})) {
    checked('ranges', name, ({ type, slot }) => type === 'number' && slot);
    if (!areEdges(edges)) throw new InvalidArgumentError(`The ranges of "${name}" are numbers that ascend.`);
  }
  const facet = (column: SampledField): ShownFacet => {
    const { name, type, separator } = column.attribute;
    const edges = own(options.ranges, name) ?? Object(column.definition.FACET).ranges;
    return { ...shown(column), separator, edges: type === 'number' && areEdges(edges) ? edges : undefined };
  };

  const guessed = guesses.details(roles);
  const details = list('details', isStored) ?? columns.filter((column) => column === price || guessed.includes(column));
  if (price && !details.includes(price)) details.push(price);
  const { hitsPerPage, facetValues, queryLength } = readLimits(options.limits);
  return {
    title: options.title ?? labelOf(conn.name),
    api,
    indexName: conn.name,
    ...readWording(options),
    view: options.view ?? (picture && picture.filled > 0.5 && (price || !roles.summary) ? 'grid' : 'list'),
    heading: nameOf('heading') ?? id,
    subheading: nameOf('subheading'),
    summary: nameOf('summary'),
    picture: nameOf('picture'),
    link: nameOf('link'),
    price: price?.name,
    currency: currencyOf(options.currency, price, columns),
    rating: rating && {
      ...shown(rating),
      best: [5, 10].find((best) => rating.highest <= best) ?? 100,
      votes: guesses.votes?.name,
    },
    details: details.map(shown),
    stored: columns
      .filter(({ attribute }) => attribute.stored)
      .map((column) => {
        const isShown =
          guesses.isFit(column) || details.includes(column) || column === roles.summary || column === roles.subheading;
        return { ...shown(column), technical: !isShown };
      }),
    facets: (list('facets', ({ slot }) => slot !== undefined) ?? guesses.facets(roles)).map(facet),
    sorts:
      list('sorts', ({ sortable }) => sortable)?.map(shown) ??
      guesses.sorts(roles).map((column) => ({ ...shown(column), descendingOnly: guesses.isMerit(column, roles) })),
    cloud: (list('cloud', ({ searchedByDefault }) => searchedByDefault) ?? guesses.cloud(roles)).map(
      ({ name }) => name,
    ),
    hasText: all.some((attribute) => isCompared(attribute) && !isNumeric(attribute)),
    limits: {
      hitsPerPage: Math.min(hitsPerPage, HITS_PER_PAGE[picture || options.view === 'grid' ? 'pictured' : 'plain']),
      facetValues: Math.min(facetValues, 30),
      queryLength: Math.min(queryLength, 10_000),
    },
  };
}
