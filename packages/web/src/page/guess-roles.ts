// Which field a person would put where. Each pattern is tried on a field's name as lower-case words.
import { isNumeric } from '../instantsearch/attributes.js';
import type { SampledField } from './column.js';

const HEADING = /^(?:title|name|subject|headline)$/;
const LONGER_HEADING = /^(?:\w+ )?(?:title|name|titel|titre|nom|nombre|título)$/;
const LONG_TEXT = /(?:^| )(?:body|text|content|description|summary|abstract|overview|blurb|synopsis|plot)(?: html)?$/;
const BYLINE =
  /(?:^| )(?:subtitle|tagline|authors?|artists?|directors?|brand|vendor|manufacturer|company|address)(?: names?)?$/;
const OTHER_NAMES =
  /(?:^| )(?:alternate|alternative|alt|ascii|original|sort) ?(?:names?|titles?)$|^aliases$|^keywords$/;
const LINK = /(?:^| )(?:url|link|permalink|website|homepage|href)$/;
const SMALL = /(?:^| )(?:small|thumb|thumbnail|icon|variants?)(?: |$)/;
const PRICE = /(?:^| )(?:price|preis|prix|precio|prezzo|preço|pris|cost)(?: |$)/;
const OTHER_PRICE = /(?:^| )(?:compare|old|was|list|original|per|unit|level|range|shipping)(?: |$)/;
const RATING = /(?:^| )(?:rating|stars|vote average|review score)$/;
const VOTES =
  /(?:^| )(?:(?:ratings?|reviews?|votes?) count|(?:num|number of|total) (?:ratings|reviews)|votes)$|^(?:ratings|reviews)$/;
const POPULARITY = /(?:^| )(?:count|popularity|downloads|views|sales)$/;
const KIND = /(?:^| )(?:category|categories|genres?|type|kind|brand|colou?rs?|tags|country|city)$/;
const DIMENSION = /^(?:length|width|height|depth|weight)(?: |$)/;
const UPKEEP = /(?:^| )(?:updated|modified|modification|synced|imported)(?: |$)/;

const MOST_DETAILS = 6;
/** A card with a picture has less room. */
const MOST_DETAILS_BY_PICTURE = 3;
const MOST_FACETS = 12;
const MOST_RANGES = 3;
const MOST_SORTS = 5;
/** A shorter text is a line, and no summary. */
const SUMMARY_LENGTH = 50;

/** The fields of a card. */
export type CardRoles = Record<
  'heading' | 'subheading' | 'summary' | 'picture' | 'link' | 'price' | 'rating',
  SampledField | undefined
>;

/** Guesses at the layout from the fields that are not yet spoken for. */
export class Guesses {
  readonly #all: readonly SampledField[];
  /** Those that a person would show. */
  readonly #fit: readonly SampledField[];

  constructor(columns: readonly SampledField[], id: string) {
    this.#all = columns;
    const isInSeries = (column: SampledField): boolean =>
      column.attribute.type === 'number' && columns.filter(({ family }) => family === column.family).length > 2;
    const isKey = ({ name, attribute }: SampledField): boolean => name === id && !attribute.isText;
    this.#fit = columns.filter((column) => !column.isTechnical && !isKey(column) && !isInSeries(column));
  }

  isFit(column: SampledField): boolean {
    return this.#fit.includes(column);
  }

  /** Fills the roles that `given` leaves out. One that it sets to `undefined` stays empty. */
  card(given: Partial<CardRoles>): CardRoles {
    const roles = { ...given };
    const free = (among: readonly SampledField[]): SampledField[] =>
      among.filter((column) => column.attribute.stored && !Object.values(roles).includes(column));
    const guess = (role: keyof CardRoles, find: () => SampledField | undefined): unknown =>
      role in roles || (roles[role] = find());
    const named = (among: readonly SampledField[], pattern: RegExp): SampledField | undefined =>
      among.find((one) => one.isNamed(pattern));
    // A sale price that few products have must not hide the price of the others.
    const numbers = (): SampledField[] =>
      free(this.#all)
        .filter(({ attribute }) => attribute.type === 'number')
        .sort((a, b) => Math.round(b.filled * 5) - Math.round(a.filled * 5));

    // A short field is usually given more weight than a long one, and is usually declared before it.
    const weightOf = ({ definition }: SampledField): number => Object(definition.INDEX_FREETEXT).weight ?? 1;
    const isNew = (column: SampledField): boolean =>
      !column.hasRawMarkup && !column.isNamed(OTHER_NAMES) && !(roles.heading && column.repeats(roles.heading));
    const strings = (): SampledField[] =>
      free(this.#fit).filter((one) => one.attribute.type === 'string' && !one.isRare && isNew(one));
    const texts = (): SampledField[] =>
      strings()
        .filter(({ attribute }) => attribute.isText)
        .sort((a, b) => weightOf(b) - weightOf(a));

    guess('picture', () => {
      const worth = (column: SampledField): number => column.filled - (column.isNamed(SMALL) ? 0.5 : 0);
      return free(this.#all)
        .filter(({ isPicture }) => isPicture)
        .sort((a, b) => worth(b) - worth(a))[0];
    });
    guess('link', () => {
      const others = free(this.#all).filter(({ isPicture, attribute }) => !isPicture && attribute.type === 'string');
      const addresses = others.filter(({ isAddress }) => isAddress);
      return (
        named(addresses, LINK) ??
        addresses[0] ??
        named(
          others.filter((one) => one.meanLength === undefined),
          LINK,
        )
      );
    });
    guess('price', () =>
      named(
        numbers().filter((column) => !column.isNamed(OTHER_PRICE)),
        PRICE,
      ),
    );
    guess('rating', () =>
      named(
        numbers().filter(({ highest }) => highest <= 100),
        RATING,
      ),
    );
    guess(
      'heading',
      () =>
        named(free(this.#all), HEADING) ??
        named(texts(), LONGER_HEADING) ??
        texts().find((one) => !one.isNamed(LONG_TEXT)),
    );
    guess(
      'summary',
      () =>
        named(texts(), LONG_TEXT) ??
        texts().findLast((one) => (one.meanLength ?? Infinity) >= SUMMARY_LENGTH && !one.isNamed(BYLINE)),
    );
    guess(
      'subheading',
      () => named(strings(), BYLINE) ?? texts().find(({ attribute, means }) => !attribute.isFacet && !means),
    );
    return roles as CardRoles;
  }

  /** The field that says how many people gave a rating. */
  get votes(): SampledField | undefined {
    return this.#all.find(
      (column) => column.attribute.stored && column.attribute.type === 'number' && column.isNamed(VOTES),
    );
  }

  /** Whether nobody wants its lowest values first. */
  isMerit(column: SampledField, { rating }: CardRoles): boolean {
    return column === rating || column.isNamed(VOTES) || column.isNamed(POPULARITY);
  }

  details(roles: CardRoles): SampledField[] {
    const taken = Object.values(roles);
    const candidates = this.#fit.filter((column) => {
      const { stored, isFacet, sortable, filterable } = column.attribute;
      const isValue = isFacet || sortable || (filterable && !column.definition.WEIGHT);
      const isNoise =
        column.isNamed(UPKEEP) || column.isNamed(/code$/) || (roles.rating && this.isMerit(column, roles));
      return (
        stored &&
        isValue &&
        !isNoise &&
        !taken.includes(column) &&
        !(roles.heading && column.repeats(roles.heading) && column.attribute.isText)
      );
    });
    const worth = (column: SampledField): number => {
      if (column.isRare || column.attribute.type === 'boolean') return 0;
      if (column.means === 'year' || column.attribute.type === 'date' || column.isNamed(KIND)) return 3;
      return column.isNamed(DIMENSION) ? 1 : 2;
    };
    return best(candidates, worth, roles.picture ? MOST_DETAILS_BY_PICTURE : MOST_DETAILS);
  }

  facets(roles: CardRoles): SampledField[] {
    const counted = this.#fit.filter(
      ({ attribute }) => attribute.isFacet || (attribute.sortable && isNumeric(attribute)),
    );
    const ofType = (type: string): SampledField[] => counted.filter(({ attribute }) => attribute.type === type);
    const numeric = counted.filter(
      (one) => isNumeric(one.attribute) && !(roles.rating && one !== roles.rating && this.isMerit(one, roles)),
    );
    const ranges = best(numeric, (column) => this.#interest(column, roles), MOST_RANGES);
    const labels = ofType('string').filter((column) => column !== roles.heading);
    const lists = best(
      labels,
      (column) => (column.isRare ? 0 : column.isNamed(KIND) ? 2 : 1),
      MOST_FACETS - ranges.length,
    );
    // Shoppers look for the price near the top.
    const price = ranges.filter((column) => column === roles.price);
    return [...new Set([...lists.slice(0, 2), ...price, ...lists, ...ranges, ...ofType('boolean')])].slice(
      0,
      MOST_FACETS,
    );
  }

  sorts(roles: CardRoles): SampledField[] {
    const isRepeat = (column: SampledField): boolean =>
      column !== this.votes && column !== roles.rating && roles.rating !== undefined && this.isMerit(column, roles);
    const sortable = this.#fit.filter((column) => column.attribute.sortable && !isRepeat(column));
    return best(sortable, (column) => this.#interest(column, roles), MOST_SORTS);
  }

  cloud(roles: CardRoles): SampledField[] {
    const isProse = (column: SampledField): boolean =>
      (this.isFit(column) || column === roles.heading) && !column.hasRawMarkup && !column.isNamed(OTHER_NAMES);
    const all = this.#all.filter((column) => column.attribute.searchedByDefault && isProse(column));
    // The values of facets are on the page already, and codes and addresses say nothing of a subject.
    const telling = all.filter(
      (one) =>
        one === roles.heading ||
        !(one.attribute.isFacet || one.isRare || (one.means && one.means !== 'html') || one.isNamed(/address$/)),
    );
    return telling.length > 0 ? telling : all;
  }

  /** How much people want to sort or narrow by a field. */
  #interest(column: SampledField, { price, rating, heading }: CardRoles): number {
    if (column === price || column === rating) return 4;
    if (column.isNamed(UPKEEP) || column.isNamed(DIMENSION) || column.isRare) return 0;
    if (column.means === 'year' || column.attribute.type === 'date') return 3;
    return column === heading || column === this.votes ? 2 : column.attribute.type === 'number' ? 1 : 0;
  }
}

/** The `most` columns that are worth the most, in the order that they had. */
function best(columns: readonly SampledField[], worth: (column: SampledField) => number, most: number): SampledField[] {
  const chosen = columns.toSorted((a, b) => worth(b) - worth(a)).slice(0, most);
  return columns.filter((column) => chosen.includes(column));
}
