import { Query, type LengthPart, type Scope } from 'xapling/core';
import { isStemmable } from 'xapling/core/internal';
import type { TextField } from './text-field.js';
import { EXACT_SHARE, MAX_TYPO_WORDS, STEM_SHARE } from './tuning.js';

/** A folded word, and how loosely it is to be matched. */
export interface Pattern {
  readonly word: string;
  readonly partial?: boolean;
  readonly typos?: number;
}

/** Makes the queries for single words over a set of fields, which are weighted as one text, each by its own length. */
export class Leaves {
  readonly lengths: readonly LengthPart[];
  readonly #fields: readonly TextField[];
  readonly #scope: Scope;
  readonly #stemmed: boolean;

  constructor(fields: readonly TextField[]) {
    this.#fields = fields;
    this.lengths = fields.map(({ lengthSlot, weight, prefix, stemPrefix }) => ({
      slot: lengthSlot,
      factor: weight,
      ...(fields.length > 1 && { prefixes: [prefix, stemPrefix] }),
    }));
    this.#scope = { prefixes: fields.map(({ prefix, weight }) => ({ prefix, factor: weight })), lengths: this.lengths };
    this.#stemmed = fields.some(({ stemmer }) => stemmer);
  }

  /** A word in the form that it was typed in. */
  exact(word: string): Query {
    const parts = this.#fields.map(({ prefix, weight }) => ({ term: prefix + word, factor: weight }));
    return Query.blend(parts, { lengths: this.lengths });
  }

  /** A word in any of its forms. `written` still has its accents. */
  inflected(word: string, written: string): Query {
    if (!this.#stemmed || !isStemmable(word)) return this.exact(word);
    const parts: { term: string; factor: number }[] = [];
    for (const field of this.#fields) {
      const { prefix, stemPrefix, weight } = field;
      if (!field.stemmer) {
        parts.push({ term: prefix + word, factor: weight });
        continue;
      }
      const stem = field.stem(written);
      const rest = weight * EXACT_SHARE;
      parts.push({ term: stemPrefix + stem, factor: weight * STEM_SHARE }, { term: prefix + word, factor: rest });
      // Texts typed without their accents may have stemmed differently.
      const bareStem = written === word ? stem : field.stem(word);
      if (bareStem !== stem) parts.push({ term: stemPrefix + bareStem, factor: rest });
    }
    return Query.blend(parts, { lengths: this.lengths });
  }

  /** Every word that fits a pattern, weighted as one. */
  matching({ word, partial = false, typos = 0 }: Pattern): Query {
    const scope = this.#scope;
    if (typos > 0) {
      // Any number of words can begin nearly alike, and none of them is a worse guess than another.
      const limits = partial
        ? ({ onLimit: 'mostFrequent' } as const)
        : ({ limit: MAX_TYPO_WORDS, onLimit: 'first' } as const);
      return Query.editDistance(word, {
        distance: typos,
        fixedPrefix: 0,
        partial,
        scope,
        combiner: 'synonym',
        ...limits,
      });
    }
    return partial ? Query.wildcard(word, { scope, combiner: 'synonym', onLimit: 'mostFrequent' }) : this.exact(word);
  }
}
