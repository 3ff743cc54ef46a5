import { foldWord, SimpleStopper, tokenize, type ESetItem } from 'xapling/core';
import type { Field } from '../model/field.js';
import type { TextField } from '../text/index.js';
import type { ExpandTerm } from './types.js';

/** A term that could be shown. Those with one `key` are forms of one word, and only one of them is shown. */
export interface Candidate extends ExpandTerm {
  readonly key: string;
  /** How many of the relevant documents have it in this field. */
  readonly documents: number;
}

/** The part of an ESet that belongs to one field, and how to put it into words. */
export interface TermSource {
  readonly field: Field;
  /** Whether the ESet should hold this index term. */
  wants(term: string): boolean;
  /** `texts` are the field's stored values in the documents that the ESet came from. */
  candidates(items: readonly ESetItem[], texts: readonly unknown[]): Candidate[];
}

let englishStopper: SimpleStopper | undefined;

/** For each folded word, the way that the texts most often write it, in lower case. */
function spellings(texts: readonly unknown[]): Map<string, string> {
  const counts = new Map<string, number>();
  for (const text of texts) {
    // Folding changes nothing but the case of plain text.
    if (typeof text !== 'string' || /^[\s!-~]*$/.test(text)) continue;
    for (const { start, end } of tokenize(text)) {
      const written = text.slice(start, end).toLowerCase();
      for (const form of new Set([written, ...written.split(/['’_]/)])) counts.set(form, (counts.get(form) ?? 0) + 1);
    }
  }
  const rarestFirst = [...counts].sort((a, b) => a[1] - b[1]);
  return new Map(rarestFirst.map(([written]) => [foldWord(written), written.normalize('NFC')]));
}

/** The words of a free-text field. A stem gives the weight, and its commonest word is what is shown. */
export class WordSource implements TermSource {
  readonly field: Field;
  readonly #text: TextField;
  readonly #keyOf: (word: string) => string;

  constructor(field: Field, text: TextField, keyOf: (word: string) => string) {
    this.field = field;
    this.#text = text;
    this.#keyOf = keyOf;
  }

  wants(term: string): boolean {
    const { prefix, stemPrefix } = this.#text;
    return term.startsWith(stemPrefix) || (term.startsWith(prefix) && !this.#isCommon(term.slice(prefix.length)));
  }

  candidates(items: readonly ESetItem[], texts: readonly unknown[]): Candidate[] {
    const { prefix, stemPrefix, stemmer } = this.#text;
    const written = spellings(texts);
    const byTerm = new Map(items.map((item) => [item.term, item]));
    const words = items
      .filter(({ term }) => term.startsWith(prefix))
      .sort((a, b) => b.relevantFrequency - a.relevantFrequency || a.term.length - b.term.length);

    const byStem = new Map<string, Candidate>();
    for (const item of words) {
      const folded = item.term.slice(prefix.length);
      const term = written.get(folded) ?? folded;
      const stem = stemmer ? foldWord(this.#text.stem(term)) : folded;
      if (byStem.has(stem)) continue;
      const { weight, relevantFrequency: documents } = byTerm.get(stemPrefix + stem) ?? item;
      byStem.set(stem, { field: this.field.name, term, weight, documents, key: stemmer ? stem : this.#keyOf(term) });
    }
    return [...byStem.values()];
  }

  /** A field that names no language is taken to be English, as it is by `stop: true`. */
  #isCommon(word: string): boolean {
    const { commonWords } = this.#text;
    if (commonWords.size > 0 || this.#text.stemmer) return commonWords.has(word);
    return (englishStopper ??= SimpleStopper.forLanguage('en')).isStopWord(word);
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

  candidates(items: readonly ESetItem[]): Candidate[] {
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
