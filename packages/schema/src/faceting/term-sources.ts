import { foldWord, SimpleStopper, type ESetItem } from 'xapling/core';
import type { Field } from '../model/field.js';
import { spellings, withoutTwins, type TextField } from '../text/index.js';
import { ENGLISH_FUNCTION_WORDS } from './function-words.js';
import { markupWords } from './markup.js';
import type { ExpandTerm } from './types.js';

/** A term that could be shown. Those with one `key` are forms of one word, and only one of them is shown. */
export interface CandidateTerm extends ExpandTerm {
  readonly key: string;
  /** How many of the relevant documents have it in this field. */
  readonly documents: number;
}

/** The part of an ESet that belongs to one field, and how to put it into words. */
export interface TermSource {
  readonly field: Field;
  /** Whether the ESet should hold this index term. */
  wants(term: string): boolean;
  /** `texts` are the field's stored values in the documents that the ESet came from. A cloud shows no markup. */
  candidates(items: readonly ESetItem[], texts: readonly unknown[], forCloud: boolean): CandidateTerm[];
}

let englishStopper: SimpleStopper | undefined;

/** The words of a free-text field. A stem gives the weight, and its commonest word is what is shown. */
export class WordSource implements TermSource {
  readonly field: Field;
  readonly #text: TextField;
  readonly #keyOf: (word: string) => string;
  readonly #isEnglish: boolean;

  constructor(field: Field, text: TextField, keyOf: (word: string) => string) {
    this.field = field;
    this.#text = text;
    this.#keyOf = keyOf;
    // A field that names no language is taken to be English, as it is by `stop: true`, unless its stop words say otherwise.
    const { stemmer, stopper } = text;
    this.#isEnglish = stemmer ? ['english', 'porter'].includes(stemmer.language) : (stopper?.isStopWord('the') ?? true);
  }

  wants(term: string): boolean {
    const { prefix, stemPrefix } = this.#text;
    return term.startsWith(stemPrefix) || term.startsWith(prefix);
  }

  candidates(items: readonly ESetItem[], texts: readonly unknown[], forCloud: boolean): CandidateTerm[] {
    const { prefix, stemPrefix, stemmer } = this.#text;
    const plain = texts.flatMap((text) => (typeof text === 'string' ? this.#text.plainText(text) : []));
    const written = spellings(plain);
    const markup = forCloud ? markupWords(plain) : undefined;
    const byTerm = new Map(items.map((item) => [item.term, item]));
    const all = items
      .filter(({ term }) => term.startsWith(prefix))
      .map((item) => ({ item, word: item.term.slice(prefix.length), frequency: item.relevantFrequency }));
    const words = withoutTwins(all)
      .filter(({ word }) => !this.#isCommon(word) && !markup?.has(word))
      .sort((a, b) => b.frequency - a.frequency || a.word.length - b.word.length);

    const byStem = new Map<string, CandidateTerm>();
    for (const { item, word: folded } of words) {
      const term = written.get(folded) ?? folded;
      const stem = stemmer ? foldWord(this.#text.stem(term)) : folded;
      if (byStem.has(stem)) continue;
      const { weight, relevantFrequency: documents } = byTerm.get(stemPrefix + stem) ?? item;
      byStem.set(stem, { field: this.field.name, term, weight, documents, key: stemmer ? stem : this.#keyOf(term) });
    }
    return [...byStem.values()];
  }

  #isCommon(word: string): boolean {
    if (this.#text.commonWords.has(word)) return true;
    if (!this.#isEnglish) return false;
    return ENGLISH_FUNCTION_WORDS.has(word) || (englishStopper ??= SimpleStopper.forLanguage('en')).isStopWord(word);
  }
}

/** The whole values of a string facet or exact field. */
export class LabelSource implements TermSource {
  readonly field: Field;
  readonly #prefix: string;

  constructor(field: Field) {
    this.field = field;
    this.#prefix = field.facet?.prefix ?? field.exactPrefix;
  }

  wants(term: string): boolean {
    return term.startsWith(this.#prefix);
  }

  candidates(items: readonly ESetItem[]): CandidateTerm[] {
    const field = this.field.name;
    return items.map(({ term, weight, relevantFrequency: documents }) => ({
      field,
      term: term.slice(this.#prefix.length),
      weight,
      documents,
      key: term,
    }));
  }
}
