import { setBit, type Bitset } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import type { PostList } from '../postlist/post-list.js';
import type { TextForm, TextNode, TextWord } from '../query/text-node.js';
import type { Loader } from '../store/loader.js';
import type { BoundField } from './bound-fields.js';
import type { BoundText, BoundWord } from './bound-text.js';
import type { WeightedForm } from './form-cursor.js';
import { UNPLACED } from './form-places.js';
import type { TextScale } from './scheme-scale.js';
import { textMatches } from './text-matches.js';
import { TextPostList } from './text-post-list.js';
import { TextScorer } from './text-scorer.js';
import { COUNTING, HAVING, NEARNESS, strictness, WHOLE } from './tuning.js';

/** What one typed word, or the way that they stand, gave a document. */
export interface TypedPart {
  readonly description: string;
  readonly terms: readonly string[];
  readonly weight: number;
  readonly termFrequency?: number;
}

/** The most that a match can weigh without typos being counted, as a multiple of the sum of its words' scales. */
const MOST = 1 + HAVING + COUNTING + NEARNESS + WHOLE;

const WORD_COST = 80;
/** Fewer matches than this are weighed sooner than a set that rules some out is made. */
const FEWEST_PRUNED = 64;

/** Whether it counts where a form stands in a field. A word alone is near no other. */
function isPlaced({ match, fields }: TextForm, field: BoundField, isAlone: boolean): boolean {
  return field.positions && match !== 'infix' && (field.isShort || !isAlone) && fields?.includes(field.index) !== false;
}

/** Typed text in a plan: its matches are known, and all that is needed to weigh them is in memory. */
export class TextPlan {
  readonly kind = 'text';
  readonly query: TextNode;
  readonly frequency: { readonly lower: number; readonly estimate: number; readonly upper: number };
  /** Whether it is outside filters, and so counts towards percentages. */
  readonly counts: boolean;
  /** The most that it can weigh. */
  readonly ceiling: number;
  readonly #text: BoundText;
  readonly #matches: readonly (Bitset | undefined)[];
  readonly #counts: readonly number[];
  readonly #scales: readonly number[];
  readonly #totalScale: number;
  /** What a word earns for each typo fewer than its worst form has. In the reading with typos, nothing outweighs it. */
  readonly #typoStep: number;
  /** By segment, then by word. A segment without matches, or a query without weights, has none. */
  readonly #forms: readonly (WeightedForm[][] | undefined)[];
  /** By segment, the documents with a short field that may begin with one of the words. */
  readonly #beginners: (Bitset | undefined)[] = [];
  #words: readonly TypedPart[] | undefined;

  /** A node whose reading is not settled is read strictly. Without `scale`, it only selects. */
  constructor(node: TextNode, snapshot: Snapshot, loader: Loader, scale: TextScale | undefined) {
    const { text, bits, counts } = textMatches(node, snapshot, loader);
    this.query = node;
    this.counts = scale !== undefined;
    this.#text = text;
    this.#matches = bits;
    this.#counts = counts;
    const total = this.#counts.reduce((sum, count) => sum + count, 0);
    this.frequency = { lower: total, estimate: total, upper: total };

    this.#scales = text.words.map((bound) => (scale && bound.documents > 0 ? bound.word.factor * scale(bound) : 0));
    this.#totalScale = this.#scales.reduce((sum, own) => sum + own, 0);
    this.#typoStep = node.reading === 'typos' ? MOST * this.#totalScale : 0;
    this.ceiling = text.words.reduce((sum, word) => sum + this.#typoStep * mostTypos(word), MOST * this.#totalScale);
    this.#forms = this.#counts.map((count, segment) =>
      count > 0 && this.#totalScale > 0
        ? text.words.map((word, i) => this.#weighted(word, i, segment, loader))
        : undefined,
    );
  }

  /** About how many nanoseconds it could take to weigh all its matches. */
  get cost(): number {
    return this.frequency.upper * (this.#totalScale > 0 ? WORD_COST * this.#scales.length : 1);
  }

  /** A new posting list for a segment, or `undefined` if nothing there matches. */
  open(segment: number, limit: number): PostList | undefined {
    const count = this.#counts[segment];
    return count === 0
      ? undefined
      : new TextPostList(this.#matches[segment] as Bitset, count, this.#scorer(segment), limit);
  }

  /** The typed words that the relaxed reading lets a document do without. */
  missingWords({ segment, doc }: Address): string[] {
    if (this.query.reading !== 'relaxed') return [];
    return this.#text.words
      .filter(({ word, forms }) => word.need !== 'never' && forms.every(({ lists }) => lists[segment].indexOf(doc) < 0))
      .map(({ word }) => word.text);
  }

  /** The share of the needed words that a document has. */
  shareOf(address: Address): number {
    return 1 - this.missingWords(address).length / this.query.words.filter(({ need }) => need !== 'never').length;
  }

  /** The terms that the words' forms name. A prefix or a typo names none. */
  get terms(): string[] {
    return [...new Set(this.query.words.flatMap((word) => this.#termsOf(word)))];
  }

  /** The typed word that has a term among its forms, with its scale as its weight. */
  wordOf(term: string): TypedPart | undefined {
    const words = (this.#words ??= this.#scales.map((scale, i) => this.#part(i, scale)));
    for (const word of words) if (word.terms.includes(term)) return word;
    return undefined;
  }

  /** The parts of a match's weight. */
  explain({ segment, doc }: Address): TypedPart[] {
    const scorer = this.#scorer(segment);
    if (!scorer) return [];
    scorer.boundOf(doc);
    scorer.weigh(doc);
    const { parts, words } = scorer;
    return [
      ...words.map((_, i) => this.#part(i, parts[i])),
      { description: 'words near each other', terms: [], weight: parts[words.length] },
      {
        description: scorer.fillsField ? 'a whole field' : 'the start of a field',
        terms: [],
        weight: parts[words.length + 1],
      },
    ].filter(({ weight }) => weight > 0);
  }

  #part(index: number, weight: number): TypedPart {
    const { word, documents } = this.#text.words[index];
    const terms = this.#termsOf(word);
    return { description: `TEXT(${word.text})`, terms, weight, termFrequency: documents };
  }

  #termsOf({ forms }: TextWord): string[] {
    const terms = new Set<string>();
    for (const { before = [], word, match, inner, stems, distance, fields } of forms) {
      if (inner || distance) continue;
      this.query.fields.forEach(({ prefix, stemPrefix }, i) => {
        if (fields?.includes(i) === false) return;
        for (const one of before) terms.add(prefix + one);
        if (match !== 'prefix') terms.add(prefix + word);
        if (match !== 'prefix' && stems?.[i]) terms.add(stemPrefix + stems[i]);
      });
    }
    return [...terms];
  }

  #scorer(segment: number): TextScorer | undefined {
    const forms = this.#forms[segment];
    if (!forms) return undefined;
    if (this.#counts[segment] >= FEWEST_PRUNED) this.#beginners[segment] ??= this.#findBeginners(forms, segment);
    return new TextScorer(forms, this.#text.reader.fields, segment, this.#totalScale, this.#beginners[segment]);
  }

  #findBeginners(words: readonly WeightedForm[][], segment: number): Bitset {
    const bits = new Int32Array((this.#matches[segment] as Bitset).length);
    const short = this.#text.reader.fields.all.filter(({ isShort }) => isShort);
    for (const { list, places } of words.flat()) {
      for (const { index } of short) {
        const { merged, packed } = places[index];
        if (packed) list.addShortTo(bits);
        for (let i = 0; i < merged.beginners.length; i++) setBit(bits, merged.beginners[i]);
      }
    }
    return bits;
  }

  #weighted(word: BoundWord, index: number, segment: number, loader: Loader): WeightedForm[] {
    const { reader, words } = this.#text;
    const having = this.query.reading === 'relaxed' ? HAVING * strictness(words.length) : HAVING;
    const counted =
      this.query.reading === 'relaxed' ? (COUNTING * strictness(words.length) * this.#totalScale) / words.length : 0;
    const present = word.forms.filter(({ lists }) => lists[segment].size > 0);
    return present.map(({ form, part, lists, quality }) => {
      const list = lists[segment];
      const places = reader.fields.all.map((field) =>
        !list.isFlat && isPlaced(part, field, words.length === 1)
          ? reader.places(part, list, segment, field, loader)
          : UNPLACED,
      );
      const scale = this.#scales[index] * quality;
      const offset = having * scale + counted * quality + this.#typoStep * (mostTypos(word) - (form.typos ?? 0));
      return { form, list, places, scale, offset };
    });
  }
}

function mostTypos({ forms }: BoundWord): number {
  return Math.max(0, ...forms.map(({ form }) => form.typos ?? 0));
}
