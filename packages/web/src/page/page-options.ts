import { InvalidArgumentError, type AnyEntity, type FieldName } from 'xapling';
import { checkOptionNames } from 'xapling/core/internal';
import type { HandlerOptions } from '../http/handler.js';
import { shown } from '../request-error.js';
import type { Layout } from './layout.js';
import { ENGLISH, type PageWords } from './page-words.js';

/** The options of `createPageHandler`. What is left out is worked out from the schema and some documents. */
export interface PageOptions<T = AnyEntity> extends HandlerOptions<T> {
  /** The default is the name of the index. */
  readonly title?: string | undefined;
  /** The field that heads each hit. */
  readonly heading?: FieldName<T> | undefined;
  /** The field that is shown in full under the heading, or `false` for none. */
  readonly subheading?: FieldName<T> | false | undefined;
  /** The field that is shown as a snippet, or `false` for none. */
  readonly summary?: FieldName<T> | false | undefined;
  /** The field with the addresses of pictures, which browsers load from their own hosts. `false` turns them off. */
  readonly picture?: FieldName<T> | false | undefined;
  /** The field with the address of a document's own page, or `false` for none. */
  readonly link?: FieldName<T> | false | undefined;
  /** The field that is shown as a price, or `false` for none. */
  readonly price?: FieldName<T> | false | undefined;
  /** The currency of the prices, such as `'EUR'`. */
  readonly currency?: string | undefined;
  /** The number that is shown as stars, or `false` for none. */
  readonly rating?: FieldName<T> | false | undefined;
  /** How hits are laid out until the visitor chooses. */
  readonly view?: 'list' | 'grid' | undefined;
  /** The page's language, such as `'de'`, which also says how numbers are written. Default `'en'`. */
  readonly locale?: string | undefined;
  /** Replaces any of the page's own words, which are English: `{ search: 'Suchen' }`. */
  readonly words?: Partial<PageWords> | undefined;
  /** The fields that are listed at the foot of each hit. */
  readonly details?: readonly FieldName<T>[] | undefined;
  /** The fields that get a filter, in order. */
  readonly facets?: readonly FieldName<T>[] | undefined;
  /** The fields that the results can be sorted on. */
  readonly sorts?: readonly FieldName<T>[] | undefined;
  /** The fields whose words make the tag cloud. Short ones make a better cloud than long ones. */
  readonly cloud?: readonly FieldName<T>[] | undefined;
  /** What to call fields. */
  readonly labels?: { readonly [F in FieldName<T>]?: string } | undefined;
  /** For a number, the ascending edges of a menu of ranges: `{ price: [10, 50] }`. */
  readonly ranges?: { readonly [F in FieldName<T>]?: readonly number[] } | undefined;
  /** The path of the page: `/` by default. The API is `api` below it. */
  readonly path?: string | undefined;
  /** The only host names to answer to. On loopback, it keeps other sites from reading the index by DNS rebinding. */
  readonly hosts?: readonly string[] | undefined;
}

export const PAGE_OPTIONS =
  'title heading subheading summary picture link price currency rating view locale words details facets sorts cloud labels ranges path hosts'.split(
    ' ',
  );

function isLocale(locale: unknown): boolean {
  try {
    return typeof locale === 'string' && Intl.getCanonicalLocales(locale).length === 1;
  } catch {
    return false;
  }
}

/** Checks the options that name no field, and gives the page's language and words. */
export function readWording({
  locale = 'en',
  words = {},
  currency,
  view,
}: PageOptions): Pick<Layout, 'locale' | 'words'> {
  const refuse = (option: string, expected: string, value: unknown): never => {
    throw new InvalidArgumentError(`${option} is ${expected}, not ${shown(value)}.`);
  };
  if (!isLocale(locale)) refuse('locale', 'a language tag such as "de" or "pt-BR"', locale);
  if (currency !== undefined && !/^[A-Za-z]{3}$/.test(currency)) refuse('currency', 'a code such as "EUR"', currency);
  if (view !== undefined && view !== 'list' && view !== 'grid') refuse('view', '"list" or "grid"', view);
  if (typeof words !== 'object' || words === null) refuse('words', 'an object of texts', words);
  checkOptionNames('words', words, Object.keys(ENGLISH));
  const given = Object.entries(words).filter(([, text]) => text !== undefined);
  for (const [name, text] of given) {
    const forms = name === 'results' && Object(text).other !== undefined ? Object.values(text) : [text];
    if (forms.some((form) => typeof form !== 'string')) refuse(`words.${name}`, 'a text', text);
  }
  return { locale, words: Object.fromEntries(given) };
}
