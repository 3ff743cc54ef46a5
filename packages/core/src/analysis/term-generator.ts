import { choice, count, refuse, text as checkText, whole, withMethod } from '../argument.js';
import { Document } from '../document/document.js';
import { InvalidArgumentError } from '../errors.js';
import { warnOfUnknownOptions } from '../option-names.js';
import { isStemmable } from './characters.js';
import { foldWord } from './fold.js';
import { stemmerFor, stemWord, type Stemmer } from './stem.js';
import type { Stopper } from './stopper.js';
import { wordParts } from './word-forms.js';
import { WordScanner } from './word-scanner.js';

/**
 * Which terms a word gives when there is a stemmer.
 *
 * - `none`: the word.
 * - `some`: the word, and its stem after a `Z` without a position.
 * - `someFullPos`: the same, but the stem has a position too.
 * - `all`: only the stem.
 * - `allZ`: only the stem, after a `Z`.
 */
export type StemStrategy = 'none' | 'some' | 'someFullPos' | 'all' | 'allZ';

/** What a stop word loses: nothing (`none`), its `Z` stem beside the word (`stemmed`), or every term (`all`). */
export type StopStrategy = 'none' | 'stemmed' | 'all';

/** Options of a `TermGenerator`. */
export interface TermGeneratorOptions {
  /** A stemmer, or the name or code of a language. */
  readonly stemmer?: Stemmer | string;
  /** Default `some`. */
  readonly stemStrategy?: StemStrategy;
  readonly stopper?: Stopper;
  /** Default `stemmed`, which keeps phrases with stop words searchable. */
  readonly stopStrategy?: StopStrategy;
  /** Longer words, in bytes of UTF-8, are left out. Default 64; `Infinity` keeps all. */
  readonly maxWordLength?: number;
  /** Whether scripts without spaces are indexed as single characters and pairs. Default `true`. */
  readonly nGrams?: boolean;
  /** Whether the words inside a word are indexed too, at its position: `écran` in `l'écran`. Default `false`. */
  readonly wordParts?: boolean;
  /** Whether to collect the words of unprefixed text for `takeSpellings`. Default `false`. */
  readonly spelling?: boolean;
}

/** Options of `TermGenerator.indexText`. */
export interface IndexTextOptions {
  /** Goes before every term, and after the `Z` of a stem. */
  readonly prefix?: string;
  /** What each occurrence adds to its term's wdf. Default 1. */
  readonly wdf?: number;
  /** Without positions the index is smaller, but phrases cannot match. Default `true`. */
  readonly positions?: boolean;
}

const OPTIONS = {
  stemmer: 0,
  stemStrategy: 0,
  stopper: 0,
  stopStrategy: 0,
  maxWordLength: 0,
  nGrams: 0,
  wordParts: 0,
  spelling: 0,
} as const;
const TEXT_OPTIONS = { prefix: 0, wdf: 0, positions: 0 } as const;
const STEM_STRATEGIES: readonly StemStrategy[] = ['none', 'some', 'someFullPos', 'all', 'allZ'];
const STOP_STRATEGIES: readonly StopStrategy[] = ['none', 'stemmed', 'all'];

/** The terms of one text that share a prefix. */
class Terms {
  readonly #placed: string[] = [];
  readonly #positions: number[] = [];
  readonly #unplaced: string[] = [];

  add(word: string, position: number | undefined): void {
    if (position === undefined) {
      this.#unplaced.push(word);
    } else {
      this.#placed.push(word);
      this.#positions.push(position);
    }
  }

  addTo(doc: Document, prefix: string, wdf: number): void {
    if (this.#placed.length > 0) doc.addWords({ prefix, words: this.#placed, positions: this.#positions, wdf });
    if (this.#unplaced.length > 0) doc.addWords({ prefix, words: this.#unplaced, wdf });
  }
}

/**
 * Turns text into a document's terms, in the scheme that `QueryParser` searches.
 *
 * @example
 * const generator = new TermGenerator({ stemmer: 'en' });
 * const doc = new Document();
 * generator.indexText(doc, 'Running shoes', { prefix: 'S' }).increaseTermPosition().indexText(doc, 'Light and fast');
 */
export class TermGenerator {
  readonly #stemmer: Stemmer | undefined;
  readonly #stemStrategy: StemStrategy;
  readonly #stopper: Stopper | undefined;
  readonly #stopStrategy: StopStrategy;
  readonly #maxWordLength: number;
  readonly #wordParts: boolean;
  readonly #scanner: WordScanner;
  #spellings: Map<string, number> | undefined;
  #doc: Document | undefined;
  #position = 0;
  /** A position set by hand holds for the next text, even if that is in another document. */
  #positionSet = false;

  constructor(options: TermGeneratorOptions = {}) {
    warnOfUnknownOptions('TermGenerator', options, OPTIONS);
    const stemmer = stemmerFor(options.stemmer);
    const strategy = choice('stemStrategy', options.stemStrategy ?? 'some', STEM_STRATEGIES);
    const stems = stemmer !== undefined && strategy !== 'none';
    this.#stemmer = stems ? stemmer : undefined;
    this.#stemStrategy = stems ? strategy : 'none';
    this.#stopStrategy = choice('stopStrategy', options.stopStrategy ?? 'stemmed', STOP_STRATEGIES);
    const stopper = options.stopper && withMethod('stopper', options.stopper, 'isStopWord');
    this.#stopper = this.#stopStrategy === 'none' ? undefined : stopper;
    this.#maxWordLength = count('maxWordLength', options.maxWordLength ?? 64);
    this.#wordParts = options.wordParts ?? false;
    this.#scanner = new WordScanner({ nGrams: options.nGrams });
    this.#spellings = options.spelling ? new Map() : undefined;
  }

  /** The position of the last word. It starts again from 0 with each new document, unless you have just set it. */
  get termPosition(): number {
    return this.#position;
  }

  set termPosition(position: number) {
    this.#position = whole('termPosition', position);
    this.#positionSet = true;
  }

  /** Leaves a gap, so that no phrase runs from the last text into the next. */
  increaseTermPosition(gap = 100): this {
    this.#position += whole('A gap', gap);
    return this;
  }

  /** Adds the terms of a text to a document. */
  indexText(doc: Document, text: string, options: IndexTextOptions = {}): this {
    warnOfUnknownOptions('indexText', options, TEXT_OPTIONS);
    const { prefix = '', wdf = 1, positions = true } = options;
    if (!(doc instanceof Document)) refuse('What is indexed into', 'a Document', doc);
    checkText('The text', text);
    if (doc !== this.#doc && !this.#positionSet) this.#position = 0;
    this.#doc = doc;
    this.#positionSet = false;

    const scanner = this.#scanner.scan(text);
    const bare = new Terms();
    const marked = new Terms();
    const spellings = prefix === '' ? this.#spellings : undefined;
    for (let i = 0; i < scanner.count; i++) {
      const word = scanner.word(i);
      if (!this.#keeps(word)) continue;
      const position = positions ? ++this.#position : undefined;
      const plain = scanner.isPlain(i);
      this.#add(word, plain ? word : scanner.written(i), position, bare, marked);
      if (spellings && !scanner.isUnspaced(i)) spellings.set(word, (spellings.get(word) ?? 0) + 1);
      if (scanner.startsBigram(i)) {
        const bigram = word + scanner.word(i + 1);
        if (this.#keeps(bigram)) this.#add(bigram, bigram, undefined, bare, marked);
      } else if (this.#wordParts && !plain) {
        for (const part of wordParts(scanner.written(i))) {
          const folded = foldWord(part);
          if (folded !== '' && this.#keeps(folded)) this.#add(folded, part, position, bare, marked);
        }
      }
    }
    bare.addTo(doc, prefix, wdf);
    marked.addTo(doc, 'Z' + prefix, wdf);
    return this;
  }

  /**
   * The words collected since the last call, with how often each was seen.
   *
   * @example
   * for (const [word, frequency] of generator.takeSpellings()) await db.addSpelling(word, frequency);
   */
  takeSpellings(): Map<string, number> {
    const spellings = this.#spellings;
    if (!spellings)
      throw new InvalidArgumentError('No words were collected. Make the generator with { spelling: true }.');
    this.#spellings = new Map();
    return spellings;
  }

  #keeps(word: string): boolean {
    // A UTF-16 unit is at most three bytes, so short words need no counting.
    if (word.length * 3 > this.#maxWordLength && Buffer.byteLength(word) > this.#maxWordLength) return false;
    return !(this.#stopStrategy === 'all' && this.#stopper?.isStopWord(word));
  }

  #add(word: string, written: string, position: number | undefined, bare: Terms, marked: Terms): void {
    const stemmer = this.#stemmer;
    const strategy = this.#stemStrategy;
    if (stemmer && (strategy === 'all' || strategy === 'allZ')) {
      (strategy === 'all' ? bare : marked).add(stemWord(stemmer, written), position);
      return;
    }
    bare.add(word, position);
    if (stemmer && isStemmable(word) && !this.#stopper?.isStopWord(word)) {
      marked.add(stemWord(stemmer, written), strategy === 'someFullPos' ? position : undefined);
    }
  }
}
