import {
  highlight,
  highlightParts,
  InvalidArgumentError,
  matchSpans,
  SimpleStopper,
  snippet,
  snippetParts,
  Stem,
  type WordRules,
  type Document,
  type MatchOptions,
  type Query,
  type SnippetOptions,
  type TextPart,
} from 'xapling/core';
import { isStemmable, BoundedCache, countSimpleWords, SimpleTextRun, type SimpleTerms } from 'xapling/core/internal';
import { fieldKey } from './field-key.js';
import { WordCutter } from './field-words.js';
import { htmlText } from './html-text.js';
import { lookupsOf, type Lookup } from './typed-forms.js';

/** The options of `INDEX_FREETEXT` that concern words. */
export interface TextFieldOptions {
  readonly weight?: number | undefined;
  readonly language?: string | undefined;
  /** Words that queries do not require: `true` for the usual ones of the field's language, a language, or a list. */
  readonly stop?: boolean | string | readonly string[] | undefined;
  readonly spell?: boolean | undefined;
  readonly positions?: boolean | undefined;
  readonly stemmer?: string | undefined;
  readonly html?: boolean | undefined;
  readonly infix?: boolean | undefined;
}

/** The HTML around a match, which is not escaped. */
export interface MarkOptions {
  /** Default `<b>`. */
  readonly before?: string;
  /** Default `</b>`. */
  readonly after?: string;
}

/** Options of `summarise`. */
export interface SummaryOptions extends MarkOptions {
  /** The most characters to return, without marks and escapes. Default 300. */
  readonly maxLength?: number;
  /** Stands where text was cut away. Default `...`. */
  readonly omit?: string;
  /** @internal How much it matters to show each term of the query. */
  readonly termWeight?: (term: string) => number;
}

type Text = string | readonly string[];

const DEFAULT_SUMMARY_LENGTH = 300;
const REMEMBERED_LOOKUPS = 2048;
const VALUE_SEPARATOR = ', ';

/** Articles and pronouns that lose their vowel and join the next word, which Snowball leaves alone. */
const ELISIONS = new Map([
  ['french', /^(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|quoiqu)['’ʼ](?=[^'’ʼ\d])/i],
  ['italian', /^(?:[cdlmnstv]|gl|un|all|coll|dall|dell|nell|sull|quest|quell)['’ʼ](?=[^'’ʼ\d])/i],
  ['catalan', /^[dlmnst]['’ʼ](?=[^'’ʼ\d])/i],
]);

function namedStemmer(name: string): Stem {
  try {
    return new Stem(name);
  } catch (cause) {
    const mend = `Call registerStemmer(${JSON.stringify(name)}, stemmer) before the index is opened.`;
    throw new InvalidArgumentError(`No stemmer is registered as ${JSON.stringify(name)}. ${mend}`, { cause });
  }
}

/** One free-text field: how its text becomes terms, and how a query is shown in that text. */
export class TextField {
  readonly name: string;
  readonly weight: number;
  readonly spell: boolean;
  readonly positions: boolean;
  /** Whether its values are HTML, of which only the text counts. */
  readonly html: boolean;
  /** Whether a typed word may be any part of one of its words. */
  readonly infix: boolean;
  readonly wordRules: WordRules;
  /** The name of the language or registered stemmer that it is declared to be stemmed by. */
  readonly stemming: string | undefined;
  /** Starts the terms for the field's words, which have positions. */
  readonly prefix: string;
  /** Starts the terms for the field's stems. There are none unless it has a `stemmer`. */
  readonly stemPrefix: string;
  /**
   * Starts the terms that only typed text looks for, with their stems: `user` of `getUserName`, `mueller` for
   * `Müller`, and `&`. Each has the position of its word. Word rules 1 have none.
   */
  readonly partPrefix: string | undefined;
  /** Holds the field's number of words. */
  readonly lengthSlot: string;
  readonly stemmer: Stem | undefined;
  /** The words of the `stop` option. */
  readonly stopper: SimpleStopper | undefined;
  readonly #language: string | undefined;
  readonly #cutter: WordCutter;
  /** How a simple text is indexed, unless the stemmer is the user's own, which may throw. */
  readonly #simple: readonly SimpleTerms[] | undefined;
  readonly #lookups: BoundedCache<readonly Lookup[]>;
  readonly #elision: RegExp | undefined;
  readonly #matching: MatchOptions;
  #commonWords: ReadonlySet<string> | undefined;

  /** `wordRules` are those of the index. One that records none was written under the first. */
  constructor(name: string, options: TextFieldOptions = {}, wordRules: WordRules = 1) {
    const { weight = 1, language, stop, spell = false, positions = true, html = false, infix = false } = options;
    const key = fieldKey(name);
    this.name = name;
    this.weight = weight;
    this.spell = spell;
    this.positions = positions;
    this.prefix = key + ':';
    this.stemPrefix = key + '~';
    this.partPrefix = wordRules > 1 ? key + '%:' : undefined;
    this.html = html;
    this.infix = infix;
    this.wordRules = wordRules;
    this.lengthSlot = key + '#';
    try {
      if (!Number.isFinite(weight) || weight <= 0) {
        throw new InvalidArgumentError(`The weight is a number above 0, not ${String(weight)}.`);
      }
      const usual = language === undefined ? undefined : new Stem(language);
      const stemmer = options.stemmer === undefined ? usual : namedStemmer(options.stemmer);
      this.#language = usual?.language;
      this.stemming = stemmer?.isNone ? undefined : stemmer?.language;
      this.stemmer =
        wordRules > 1 && this.stemming === 'romanian'
          ? new Stem('romanian2')
          : this.stemming === undefined
            ? undefined
            : stemmer;
      if (stop === true) this.stopper = SimpleStopper.forLanguage(language ?? 'en');
      else if (typeof stop === 'string') this.stopper = SimpleStopper.forLanguage(stop);
      else this.stopper = stop ? new SimpleStopper(stop) : undefined;
    } catch (cause) {
      throw new InvalidArgumentError(`Field "${name}": ${(cause as Error).message}`, { cause });
    }
    this.#cutter = new WordCutter(this.stemmer, wordRules);
    const { stemForm: form } = this.#cutter;
    const stems = form ? [{ prefix: this.stemPrefix, hasPositions: false, form }] : [];
    if (options.stemmer === undefined) this.#simple = [{ prefix: this.prefix, hasPositions: positions }, ...stems];
    const stemming = {
      language: this.#language,
      stem: this.stemmer && ((written: string): string => this.stem(written)),
    };
    this.#lookups = new BoundedCache(REMEMBERED_LOOKUPS, (written) => lookupsOf(written, stemming));
    this.#elision = ELISIONS.get(this.#language ?? '');
    this.#matching = { prefix: this.prefix, stemPrefix: this.stemPrefix, stemmer: this.stemmer, wordRules };
  }

  /** Adds the field's terms and length to a document. Call it once, with all the field's values. */
  index(doc: Document, value: Text): void {
    const text = this.plainText(value);
    const count = this.#simple && typeof text === 'string' ? countSimpleWords(text) : -1;
    if (this.#simple && count > 0) {
      for (const terms of this.#simple) doc.addWords(new SimpleTextRun(terms, text as string, count));
      doc.setValue(this.lengthSlot, count);
      return;
    }
    const { words, positions, stems, extras, length } = this.#cutter.cut(text);
    if (length === 0) return;
    doc.addWords({ prefix: this.prefix, words, positions: this.positions ? positions : undefined, wdf: 1 });
    if (stems.length > 0) doc.addWords({ prefix: this.stemPrefix, words: stems, positions: undefined, wdf: 1 });
    if (extras && this.partPrefix) {
      const places = this.positions ? extras.positions : undefined;
      doc.addWords({ prefix: this.partPrefix, words: extras.words, positions: places, wdf: 1 });
    }
    doc.setValue(this.lengthSlot, length);
  }

  /** The terms that `index` would add, for an example that is not indexed. */
  terms(value: Text): { term: string; wdf: number }[] {
    const { words, stems, extras } = this.#cutter.cut(this.plainText(value));
    const counts = new Map<string, number>();
    const count = (term: string): unknown => counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const word of words) count(this.prefix + word);
    for (const stem of stems) count(this.stemPrefix + stem);
    for (const extra of extras?.words ?? []) count(this.partPrefix + extra);
    return Array.from(counts, ([term, wdf]) => ({ term, wdf }));
  }

  /** What a reader sees of a value: the value itself, or with `html` its text. */
  plainText(value: string): string;
  plainText(value: Text): Text;
  plainText(value: Text): Text {
    if (!this.html) return value;
    return typeof value === 'string' ? htmlText(value) : value.map(htmlText);
  }

  /** Everything under which a typed word is looked for. The first is the word itself. */
  lookups(written: string): readonly Lookup[] {
    return this.#lookups.get(written);
  }

  /** The stem to search for a word as written. If the field or the word has none, the word comes back unchanged. */
  stem(written: string): string {
    if (!this.stemmer || !isStemmable(written)) return written;
    return this.stemmer.stem(this.#elision ? written.replace(this.#elision, '') : written);
  }

  /** Whether the `stop` option names a folded word. */
  isStopWord(word: string): boolean {
    return this.stopper?.isStopWord(word) ?? false;
  }

  /** Words and stems that say nothing of a text's subject: the stop words, and those usual in the field's language. */
  get commonWords(): ReadonlySet<string> {
    if (this.#commonWords) return this.#commonWords;
    const language = this.#language ?? '';
    const usual = SimpleStopper.languages.includes(language) ? SimpleStopper.forLanguage(language) : [];
    const words = [...(this.stopper ?? []), ...usual];
    return (this.#commonWords = new Set([...words, ...words.map((word) => this.stem(word))]));
  }

  /** The whole text as escaped HTML, with the query's matches marked. An array's values are joined by commas. */
  highlight(value: Text, query: Query, options: MarkOptions = {}): string {
    return this.#highlight(this.plainText(value), query, options);
  }

  /** The same as `highlight`, as unescaped parts. */
  highlightParts(value: Text, query: Query): TextPart[] {
    return this.#highlightParts(this.plainText(value), query);
  }

  /** The passage that best shows the query, as escaped HTML with the matches marked. */
  summarise(value: Text, query: Query, options: SummaryOptions = {}): string {
    const text = this.plainText(value);
    const source = this.#summarySource(text, query, options);
    if (source === undefined) return this.#highlight(text, query, options);
    return snippet(source, query, this.#snippetOptions(options));
  }

  /** The same as `summarise`, as unescaped parts. */
  summaryParts(value: Text, query: Query, options: SummaryOptions = {}): TextPart[] {
    const text = this.plainText(value);
    const source = this.#summarySource(text, query, options);
    if (source === undefined) return this.#highlightParts(text, query);
    return snippetParts(source, query, this.#snippetOptions(options));
  }

  #highlight(text: Text, query: Query, { before, after }: MarkOptions): string {
    const { prefix, stemPrefix, stemmer, wordRules } = this;
    const options = { prefix, stemPrefix, stemmer, wordRules, before, after };
    if (typeof text === 'string') return highlight(text, query, options);
    return text.map((value) => highlight(value, query, options)).join(VALUE_SEPARATOR);
  }

  #highlightParts(text: Text, query: Query): TextPart[] {
    if (typeof text === 'string') return highlightParts(text, query, this.#matching);
    const separator = { text: VALUE_SEPARATOR, match: false };
    return text.flatMap((value) => [separator, ...highlightParts(value, query, this.#matching)]).slice(1);
  }

  /** The text to take a passage from, which for an array is its best value; `undefined` if the whole array fits. */
  #summarySource(text: Text, query: Query, { maxLength = DEFAULT_SUMMARY_LENGTH }: SummaryOptions): string | undefined {
    if (typeof text === 'string') return text;
    let best = text.join(VALUE_SEPARATOR);
    if (best.length <= maxLength) return undefined;
    let most = 0;
    for (const value of text) {
      const spans = matchSpans(value, query, this.#matching);
      const variety = new Set(spans.map(({ start, end }) => value.slice(start, end).toLowerCase())).size;
      if (variety > most) [best, most] = [value, variety];
    }
    return best;
  }

  #snippetOptions(options: SummaryOptions): SnippetOptions {
    const { maxLength: length = DEFAULT_SUMMARY_LENGTH, before, after, omit, termWeight } = options;
    const { prefix, stemPrefix, stemmer, wordRules } = this;
    return { prefix, stemPrefix, stemmer, wordRules, length, before, after, omit, termWeight };
  }
}
