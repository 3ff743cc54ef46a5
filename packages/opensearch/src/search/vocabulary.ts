// The words of an index. The server cannot list its dictionary, and keeping each document's words a second time would
// make the index half as large again. So words are read from a sample of the documents that have them, and then counted.
import type { NearWord, WordFrequency } from 'xapling/core';
import { byFrequency, byNearness, EditDistance, UnsupportedError } from 'xapling/core/internal';
import { ALL, allOf, type Clause } from '../compile/clauses.js';
import { MOST_SPELLINGS } from '../compile/lookups.js';
import { anyWord, fitting, literal, noneOf, spelt, starting, unsuggestedPattern } from '../compile/patterns.js';
import { fromKeyword, fromToken } from '../mapping/encoding.js';
import { ORDER, type TermField } from '../mapping/fields.js';
import { inParts, type View } from './view.js';

/** The documents of each shard whose words are read in one request. */
const SAMPLE = 300;
/** The server's limit on the buckets of one answer is a little higher. */
const MOST_WORDS = 60_000;
/** Near words are counted until there are this many, which is more than any caller keeps. */
const MOST_NEAR = 250;
/** Of a sample's completions, so many are counted for each that is wanted. */
const COUNTED_COMPLETIONS = 2;

/** A clause whose matches come in an order that is left to chance, and is the same each time. */
export function shuffled(query: Clause): Clause {
  return { function_score: { query, random_score: { seed: 1, field: ORDER }, boost_mode: 'replace' } };
}

/** The words that fit a pattern in a sample of the matches, and whether that sample was all of them. */
async function sampledWords(
  view: View,
  field: TermField,
  pattern: string,
  among: Clause,
): Promise<{ words: WordFrequency[]; isWhole: boolean }> {
  const listing = { field: field.name, include: pattern, size: MOST_WORDS, min_doc_count: 1, percentage: {} };
  const aggs = { sample: { sampler: { shard_size: SAMPLE }, aggs: { within: { significant_text: listing } } } };
  const { hits, aggregations } = await view.search(shuffled(among), { size: 0, track_total_hits: true, aggs });
  const { doc_count: read, within } = aggregations.sample;
  const decode = field.holds === 'labels' ? fromKeyword : fromToken;
  const words = (within?.buckets ?? []).map(({ key, doc_count: frequency }) => ({
    word: decode(String(key)),
    frequency,
  }));
  return { words, isWhole: read === hits.total.value && words.length < MOST_WORDS };
}

/** Every word that fits a pattern in the matches of `among`. Each round reads documents that have one not yet seen. */
export async function wordsFitting(view: View, field: TermField, pattern: string, among: Clause): Promise<string[]> {
  const known: string[] = [];
  if ((await view.link.mapped([field])).length === 0) return known;
  for (;;) {
    const others = known.length === 0 ? pattern : `(${pattern})&${noneOf(known.map((word) => spelt(field, word)))}`;
    const { words, isWhole } = await sampledWords(view, field, others, allOf([among, fitting(field, others)]));
    for (const { word } of words) known.push(word);
    if (isWhole) return known.sort();
    if (words.length === 0) throw new UnsupportedError(`listing the words of "${field.prefix}" that fit a pattern`);
  }
}

/** For each word, the sum over the fields of the matches of `among` that have it there. */
async function counted(
  view: View,
  fields: readonly TermField[],
  words: readonly string[],
  among?: Clause,
): Promise<WordFrequency[]> {
  const clauses = words.flatMap((word) => fields.map((field) => anyWord(field, [word])));
  const counts = await view.counts(clauses, among);
  const frequencies = words.map((word, i) => ({
    word,
    frequency: fields.reduce((sum, _, field) => sum + counts[i * fields.length + field], 0),
  }));
  return frequencies.filter(({ frequency }) => frequency > 0);
}

/** The commonest words with a start. Their counts are exact; in many matches, a sample says which words to count. */
export async function completions(
  view: View,
  wanted: readonly TermField[],
  start: string,
  among: Clause,
  limit: number,
): Promise<WordFrequency[]> {
  const fields = await view.link.mapped(wanted);
  const samples = await Promise.all(
    fields.map((field) =>
      sampledWords(view, field, `${literal(spelt(field, start))}.*`, allOf([among, starting(field, start)])),
    ),
  );
  const sums = new Map<string, number>();
  for (const { word, frequency } of samples.flatMap(({ words }) => words))
    sums.set(word, (sums.get(word) ?? 0) + frequency);
  const seen = Array.from(sums, ([word, frequency]) => ({ word, frequency })).sort(byFrequency);
  if (samples.every(({ isWhole }) => isWhole)) return seen.slice(0, limit);
  const candidates = seen.slice(0, COUNTED_COMPLETIONS * limit).map(({ word }) => word);
  return (await counted(view, fields, candidates, among)).sort(byFrequency).slice(0, limit);
}

/** The words within one or two edits in the dictionaries of some fields. Those that are likely to be rare come last. */
export async function spellings(
  view: View,
  wanted: readonly TermField[],
  word: string,
  distance: number,
): Promise<string[]> {
  const fields = await view.link.mapped(wanted);
  if (distance === 0 || fields.length === 0) return [];
  const term = { max_edits: distance, prefix_length: 0, min_word_length: 1, accuracy: 0, max_term_freq: 2 ** 30 };
  const suggesters = fields.map((field) => ({
    text: spelt(field, word),
    term: { ...term, field: field.name, suggest_mode: 'always', size: MOST_SPELLINGS },
  }));
  const [{ suggest = {} }, ...others] = await Promise.all([
    view.link.search({ size: 0, suggest: Object.fromEntries(suggesters.entries()) }),
    ...(distance > 1 ? fields.map((field) => wordsFitting(view, field, unsuggestedPattern(field, word), ALL)) : []),
  ]);
  const options = Object.values(suggest).flatMap((entries) => entries.flatMap((entry) => entry.options));
  const suggested = options.sort((a, b) => b.freq - a.freq).map(({ text }) => fromToken(text));
  return [...new Set([...others.flat(), ...suggested])];
}

/** The words of live documents within one or two edits, the nearest and then the most frequent first. */
export async function nearWords(
  view: View,
  fields: readonly TermField[],
  word: string,
  distance: number,
): Promise<NearWord[]> {
  const measure = new EditDistance(word, distance);
  const candidates = [...new Set([word, ...(await spellings(view, fields, word, distance))])]
    .filter((other) => measure.to(other) !== undefined)
    .sort((a, b) => measure.to(a)! - measure.to(b)!);
  // The dictionary also has the words of deleted documents, and of those that the view's filter leaves out.
  const live: WordFrequency[] = [];
  for (const part of inParts(candidates, MOST_NEAR))
    if (live.length < MOST_NEAR) live.push(...(await counted(view, fields, part)));
  return live.map((one) => ({ ...one, distance: measure.to(one.word)! })).sort(byNearness);
}
