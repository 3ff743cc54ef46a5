import type { FieldDefinition } from 'xapling';
import type { Attribute } from '../instantsearch/attributes.js';
import type { ShownField } from './layout.js';
import type { FieldSample } from './sample.js';
import { webAddress } from './values-at.js';

// Each pattern is tried on a field's name as lower-case words with single spaces.
const KEY =
  /(?:^| )(?:u?u?ids?|guid|key|slug|handle|hash|checksum|sku|mpn|isbn|issn|ean|upc|gtin|asin|barcode)(?: \d+)?$|^\w+(?:name|osm|wikidata|object|imdb)id$/;
const PICTURE =
  /(?:^| )(?:images?|img|pictures?|photos?|thumb(?:nail)?s?|covers?|posters?|logo|avatar|bild|foto|imagen)(?: |$)/;
const ABOUT_PICTURE = / (?:width|height|size|position|alt|alt text|type|format|count)$/;
const COORDINATE = /(?:^| )(?:lat|latitude|lon|lng|long|longitude|coordinates)$/;
/** The bookkeeping of shops and of other systems. */
const BOOKKEEPING =
  /^(?:seo|meta|google shopping) |(?:^| )(?:unit|grams|position|sort order|currency|taxable|tax code|tax class|gift card|requires shipping|cost per item|compare at price|fulfil+ment service|inventory (?:policy|tracker|management)|option \d+ name|admin \d+ code|template suffix)$/;
/** The switches and cross-references of a shop's own software. */
const SHOP_SETTING =
  /^(?:allow|download|button|backorders|cross sells|upsells|grouped products|sold individually|visibility)(?: |$)|^(?:parent|index|tax status|shipping class|purchase note)$|^attribute \d+ (?:name|visible|global|default)$/;
const PICTURE_FILE = /\.(?:jpe?g|png|gif|webp|avif|svg)(?:[?#]|$)/i;
const MARKUP = /<\/?[a-z][a-z\d]*(?:\s[^<>]*)?\/?>/i;
const SLUG = /^[a-z\d]+(?:[-_][a-z\d]+)+$/;
const CODE = /^(?=.*\d)[\w./#:-]{5,}$/;
/** Fewer values than this may fit a pattern by chance. */
const LEAST_EVIDENCE = 5;
const RARE = 0.15;

/** `variants.imageURL2` has the words `variants image url 2`. */
function wordsOf(name: string): string {
  const parted = name.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ').toLowerCase();
  return parted.match(/[\p{L}\p{N}]+/gu)?.join(' ') ?? '';
}

/** An exposed field, with what its name and a sample of its values say about it. */
export class SampledField {
  readonly attribute: Attribute;
  readonly definition: FieldDefinition;
  readonly name: string;
  readonly #words: string;
  readonly #sample: FieldSample | undefined;

  constructor(attribute: Attribute, definition: FieldDefinition, sample: FieldSample | undefined) {
    this.attribute = attribute;
    this.definition = definition;
    this.name = attribute.name;
    this.#words = wordsOf(attribute.name);
    this.#sample = sample;
  }

  /** Whether the name fits a pattern of lower-case words. */
  isNamed(pattern: RegExp): boolean {
    return pattern.test(this.#words);
  }

  /** The name without its digits, which `ratings_1` and `ratings_2` share. */
  get family(): string {
    return this.#words.replace(/\d+/g, '#');
  }

  /** The share of the sampled documents that have a value. It is 1 without a sample. */
  get filled(): number {
    const rows = this.#sample?.rows;
    return rows ? rows.filter((row) => row.length > 0).length / rows.length : 1;
  }

  /** Whether so few documents have a value that it would be missing from most cards. */
  get isRare(): boolean {
    return this.filled < RARE;
  }

  /** Its one value, if the whole index has no other. */
  get constant(): unknown {
    return this.#sample?.isConstant ? this.#sample.values[0] : undefined;
  }

  /** The mean length of a value, if any was seen. */
  get meanLength(): number | undefined {
    const values = this.#sample?.values ?? [];
    return values.length > 0
      ? values.reduce<number>((sum, value) => sum + String(value).length, 0) / values.length
      : undefined;
  }

  /** The highest number that was seen. */
  get highest(): number {
    return (this.#sample?.values ?? []).reduce<number>((most, value) => Math.max(most, Number(value) || 0), 0);
  }

  get isAddress(): boolean {
    return this.#share((value) => webAddress(value) !== undefined) > 0.5;
  }

  get isPicture(): boolean {
    const isNamed = this.isNamed(PICTURE) && !this.isNamed(ABOUT_PICTURE);
    if (!this.#sample) return isNamed && this.attribute.type === 'string';
    return this.isAddress && (isNamed || this.#share((value) => PICTURE_FILE.test(String(value))) > 0.5);
  }

  /** Whether its values hold tags that the index takes for words. */
  get hasRawMarkup(): boolean {
    return (
      this.means !== 'html' && this.#share((value) => MARKUP.test(String(value))) > 0.2 && this.#count >= LEAST_EVIDENCE
    );
  }

  /** Whether it is there for machines, or says the same of every document, so that a person would not show it. */
  get isTechnical(): boolean {
    if (this.#sample?.isConstant || this.isAddress || this.isNamed(PICTURE)) return true;
    if (this.isNamed(KEY) || this.isNamed(BOOKKEEPING) || this.isNamed(COORDINATE)) return true;
    if (this.isNamed(SHOP_SETTING) || (this.attribute.type === 'boolean' && this.isNamed(/^published$/))) return true;
    if (this.attribute.type !== 'string') return false;
    if (this.#share((value) => typeof value === 'object') > 0.5) return true;
    const isUnique = this.#count >= LEAST_EVIDENCE && new Set(this.#sample?.values).size > 0.9 * this.#count;
    return isUnique && this.#share((value) => SLUG.test(String(value)) || CODE.test(String(value))) > 0.7;
  }

  /** Whether it mostly repeats another field, as an original title does a title. */
  repeats(other: SampledField): boolean {
    const [own, others] = [this.#sample?.rows ?? [], other.#sample?.rows ?? []];
    const plain = (row: readonly unknown[] = []): string =>
      wordsOf(row.join(' ').normalize('NFD').replace(/\p{M}/gu, ''));
    const pairs = own.map((row, i) => [plain(row), plain(others[i])]).filter(([a, b]) => a !== '' && b !== '');
    // A long text that opens with the title is no repeat of it.
    const isAlike = (a: string, b: string): boolean =>
      b.startsWith(a) || (a.startsWith(b) && a.length < 1.5 * b.length);
    const same = pairs.filter(([a, b]) => a === b || (pairs.length >= LEAST_EVIDENCE && isAlike(a, b)));
    return pairs.length > 0 && same.length > pairs.length / 2;
  }

  get means(): ShownField['means'] {
    const { type } = this.attribute;
    if (Object(this.definition.INDEX_FREETEXT).html) return 'html';
    if (type === 'number' && this.isNamed(/(?:^| )(?:year|jahr|année|año)(?: |$)/)) return 'year';
    if (type === 'number' && (this.isNamed(KEY) || this.isNamed(/(?:code|zip|phone)$/))) return 'code';
    const isYear = (value: unknown): boolean =>
      Number.isInteger(value) && Number(value) >= 1000 && Number(value) <= 2100;
    if (type === 'number') return this.#count >= LEAST_EVIDENCE && this.#share(isYear) === 1 ? 'year' : undefined;
    const areAll = (pattern: RegExp): boolean => this.#share((value) => pattern.test(String(value))) > 0.9;
    if (this.isNamed(/(?:^| )(?:lang|language)(?: code)?$/) && areAll(/^[a-z]{2,3}(?:-[A-Z]{2})?$/)) return 'language';
    return this.isNamed(/(?:^| )country(?: code)?$/) && areAll(/^[A-Z]{2}$/) ? 'region' : undefined;
  }

  get #count(): number {
    return this.#sample?.values.length ?? 0;
  }

  #share(test: (value: unknown) => boolean): number {
    return this.#count === 0 ? 0 : this.#sample!.values.filter(test).length / this.#count;
  }
}
