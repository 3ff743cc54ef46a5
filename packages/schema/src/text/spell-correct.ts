import { tokenize, type Database, type Token } from 'xapling/core';
import { isStemmable } from 'xapling/core/internal';
import type { Respell } from './respell.js';
import type { TextField } from './text-field.js';
import { correctableTypos } from './tuning.js';

const OPERATOR = /^(?:AND|OR|NOT|XOR|NEAR|ADJ|TO)$/;
const ADDRESS = /(?<!\S)\S*?(?:@|:\/\/)\S*/g;
/** Enough of the nearest words to find one with the right stem among them. */
const CANDIDATES = 10;
/** Distinct words looked up for one query. Past that it is a pasted document, and the rest is left as it is. */
const MAX_WORDS = 256;

/** Marks the characters of mail and web addresses, whose words are names and not to be corrected. */
function addressMask(text: string): Uint8Array {
  const mask = new Uint8Array(text.length);
  for (const { 0: address, index } of text.matchAll(ADDRESS)) mask.fill(1, index, index + address.length);
  return mask;
}

function correctable(text: string, { word, start, end }: Token): boolean {
  if (!isStemmable(word) || /\d/.test(word) || correctableTypos(word) === 0) return false;
  return !OPERATOR.test(text.slice(start, end)) && text[end] !== '*' && text[end] !== '~';
}

/** Gives a correction the capitals of the word that it replaces, unless that would make it an operator. */
function inCaseOf(written: string, word: string): string {
  if (written === written.toLowerCase()) return word;
  const upper = word.toUpperCase();
  if (written === written.toUpperCase()) return OPERATOR.test(upper) ? word : upper;
  return /^\p{Lu}/u.test(written) ? word.replace(/^./u, (first) => first.toUpperCase()) : word;
}

async function correction(
  db: Database,
  fields: readonly TextField[],
  word: string,
  written: string,
): Promise<string | undefined> {
  const stemmed = fields.filter(({ stemmer }) => stemmer);
  const frequencies = await db.termFrequencies([
    ...stemmed.map((field) => field.stemPrefix + field.stem(written)),
    ...fields.map(({ prefix }) => prefix + word),
  ]);
  if (frequencies.some((frequency, i) => i >= stemmed.length && frequency > 0)) return undefined;
  if (fields.some((field) => field.isStopWord(word))) return undefined;

  const marked = fields.filter(({ spell }) => spell);
  const prefixes = (marked.length > 0 ? marked : fields).map(({ prefix }) => prefix);
  // Looking one edit away is ten times quicker than two, and nearly always enough.
  const distance = correctableTypos(word);
  const near = await db.nearWords(word, { prefixes, distance: Math.min(1, distance), limit: CANDIDATES });
  // A word that finds documents by its stem is either right or a slip in the ending: `runs` must not become `guns`.
  const finding = stemmed.find((_, i) => frequencies[i] > 0);
  if (!finding && near.length === 0 && distance > 1)
    return (await db.nearWords(word, { prefixes, distance })).at(0)?.word;
  if (!finding) return near.at(0)?.word;
  return near.find((other) => other.distance === 1 && finding.stem(other.word) === finding.stem(word))?.word;
}

/** Corrects the pieces of one query, which share one allowance of words to look up. */
export class SpellCorrector {
  readonly #db: Database;
  readonly #respell: Respell;
  readonly #known = new Map<readonly TextField[], Map<string, string | undefined>>();
  #allowance = MAX_WORDS;

  constructor(db: Database, respell: Respell) {
    this.#db = db;
    this.#respell = respell;
  }

  /** Replaces each word that none of the fields has by the nearest, and then most frequent, word of the `spell` fields. */
  async correct(fields: readonly TextField[], text: string): Promise<string> {
    if (fields.length === 0) return text;
    const mask = text.includes('://') || text.includes('@') ? addressMask(text) : undefined;
    const corrections = this.#known.get(fields) ?? new Map<string, string | undefined>();
    this.#known.set(fields, corrections);
    let corrected = '';
    let copied = 0;
    for (const token of tokenize(text)) {
      const { word, start, end } = token;
      if (mask?.[start] || !correctable(text, token)) continue;
      const written = text.slice(start, end);
      if (!corrections.has(word) && this.#allowance-- > 0) {
        const folded = await correction(this.#db, fields, word, written);
        corrections.set(word, folded && (await this.#respell(folded, fields)));
      }
      const better = corrections.get(word);
      if (better === undefined) continue;
      corrected += text.slice(copied, start) + inCaseOf(written, better);
      copied = end;
    }
    return corrected + text.slice(copied);
  }
}
