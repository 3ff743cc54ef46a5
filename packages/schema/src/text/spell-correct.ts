import type { Token } from 'xapling/core';
import { isStemmable, type SearchIndex } from 'xapling/core/internal';
import { fittingWords, replaced, type Judge, type Misspelling } from './best-correction.js';
import type { Respell } from './respell.js';
import type { TextField } from './text-field.js';
import type { TextScope } from './text-scope.js';
import { correctableTypos } from './tuning.js';

const OPERATOR = /^(?:AND|OR|NOT|XOR|NEAR|ADJ|TO)$/;
const ADDRESS = /(?<!\S)\S*?(?:@|:\/\/)\S*/g;
/** Enough of the nearest words to find one with the right stem among them, or one that fits the other words. */
const CANDIDATES = 40;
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
  const written = text.slice(start, end);
  // A word with dots is an abbreviation, which was spelt out letter by letter.
  return !OPERATOR.test(written) && !written.includes('.') && text[end] !== '*' && text[end] !== '~';
}

/** Gives a correction the capitals of the word that it replaces, unless that would make it an operator. */
function inCaseOf(written: string, word: string): string {
  if (written === written.toLowerCase()) return word;
  const upper = word.toUpperCase();
  if (written === written.toUpperCase()) return OPERATOR.test(upper) ? word : upper;
  return /^\p{Lu}/u.test(written) ? word.replace(/^./u, (first) => first.toUpperCase()) : word;
}

/** The words that a typed one may stand for. It is `undefined` if the word is right, or near to none. */
async function nearWords(
  db: SearchIndex,
  fields: readonly TextField[],
  word: string,
  written: string,
): Promise<Omit<Misspelling, 'places'> | undefined> {
  const stemmed = fields.filter(({ stemmer }) => stemmer);
  const frequencies = await db.termFrequencies([
    ...stemmed.map((field) => field.stemPrefix + field.stem(written)),
    ...fields.map(({ prefix }) => prefix + word),
  ]);
  if (frequencies.some((frequency, i) => i >= stemmed.length && frequency > 0)) return undefined;
  if (fields.some((field) => field.isStopWord(word))) return undefined;

  const marked = fields.filter(({ spell }) => spell);
  const prefixes = (marked.length > 0 ? marked : fields).map(({ prefix }) => prefix);
  const within = async (distance: number): Promise<string[]> =>
    (await db.nearWords(word, { prefixes, distance, limit: CANDIDATES })).map((near) => near.word);
  // Looking one edit away is ten times quicker than two, and nearly always enough.
  const close = await within(1);
  // A word that finds documents by its stem is either right or a slip in the ending: `runs` must not become `guns`.
  const finding = stemmed.find((_, i) => frequencies[i] > 0);
  if (finding) {
    const nearest = close.find((other) => finding.stem(other) === finding.stem(word));
    return nearest === undefined ? undefined : { nearest: [nearest], candidates: async () => [nearest] };
  }
  let all: Promise<string[]> | undefined;
  const candidates = async (): Promise<string[]> => (correctableTypos(word) > 1 ? (all ??= within(2)) : close);
  const nearest = close.length > 0 ? close : await candidates();
  return nearest.length === 0 ? undefined : { nearest, candidates };
}

/** A stretch of a query string that holds words to search for, and the fields that they are searched in. */
export interface CorrectableSpan {
  readonly start: number;
  readonly end: number;
  readonly scope: TextScope;
}

/** What a correction needs of its caller, who knows how the text is read and filtered. */
export interface Correcting extends Judge {
  /** Lets other work run if that is due, and throws if the correction is no longer wanted. */
  readonly pause: () => Promise<void>;
  /** Whether a correction without hits is withheld even where the misspelt words are not the only cause. */
  readonly mustFind: boolean;
}

type FieldMisspelling = Misspelling & { readonly fields: readonly TextField[] };

/** Corrects one query string. */
export class SpellCorrector {
  readonly #db: SearchIndex;
  readonly #respell: Respell;
  readonly #seen = new Map<TextScope, Map<string, FieldMisspelling | undefined>>();
  readonly #misspellings: FieldMisspelling[] = [];
  #allowance = MAX_WORDS;

  constructor(db: SearchIndex, respell: Respell) {
    this.#db = db;
    this.#respell = respell;
  }

  /** Replaces each word that its fields lack by the nearest word of the `spell` fields with which the text has hits. */
  async correct(text: string, spans: readonly CorrectableSpan[], how: Correcting): Promise<string> {
    const { finds, mustFind } = how;
    for (const span of spans) await this.#read(text, span, how);
    const misspellings = this.#misspellings;
    if (misspellings.length === 0) return text;
    let words = await fittingWords(text, misspellings, how);
    // If the other words have hits by themselves, a correction that loses them all is the wrong one.
    if (!words && (mustFind || (await finds(replaced(text, misspellings, () => undefined))))) return text;
    words ??= misspellings.map(({ nearest }) => nearest[0]);
    const spelt: string[] = [];
    for (const [i, word] of words.entries()) {
      await how.pause();
      spelt.push(await this.#respell(word, misspellings[i].fields));
    }
    return replaced(text, misspellings, (i, written) => inCaseOf(written, spelt[i]));
  }

  async #read(whole: string, { start: offset, end: limit, scope }: CorrectableSpan, how: Correcting): Promise<void> {
    const { fields } = scope;
    if (fields.length === 0) return;
    const text = whole.slice(offset, limit);
    const mask = text.includes('://') || text.includes('@') ? addressMask(text) : undefined;
    const seen = this.#seen.get(scope) ?? new Map<string, FieldMisspelling | undefined>();
    this.#seen.set(scope, seen);
    for (const token of scope.tokenize(text)) {
      const { word, start, end } = token;
      if (mask?.[start] || !correctable(text, token)) continue;
      if (!seen.has(word) && this.#allowance-- > 0) {
        await how.pause();
        const near = await nearWords(this.#db, fields, word, text.slice(start, end));
        const misspelling = near && { ...near, fields, places: [] };
        seen.set(word, misspelling);
        if (misspelling) this.#misspellings.push(misspelling);
      }
      seen.get(word)?.places.push({ start: offset + start, end: offset + end });
    }
  }
}
