// Where each form of a typed word is found.
import { Stem, type SearchedField, type TextForm } from 'xapling/core';
import type { TermField } from '../mapping/fields.js';
import { allOf, anyOf, NONE, weighing, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { anyWord, fitting, listedNear, literal, spelt, starting } from './patterns.js';
import { inOnePlace, inRow, inRowToStart } from './phrases.js';
import { acrossFields, fieldBoost, hasTerm, weightedBlend } from './terms.js';

/** An inflection has at most this many letters more than its stem. */
const LONGEST_ENDING = 8;
/** The share of a word's weight that any inflection earns. The word as typed earns the rest too. */
const STEM_SHARE = 0.8;
/** What a form weighs where the server has no statistics for it: about as much as a word that is fairly common. */
const PLAIN_WEIGHT = 2.5;

/** The other words with a stem, in the documents where they could make a difference. */
function inflections(
  context: CompileContext,
  searched: SearchedField,
  field: TermField,
  word: string,
  stem: string,
  among: Clause,
): string[] {
  if (searched.stemmer === undefined || stem.length < 3) return [];
  const isKept = stem.length === 3 || (stem.length < 5 && word.startsWith(stem));
  const start = isKept ? stem : stem.slice(0, -1);
  const rest = stem.length - start.length + Math.min(LONGEST_ENDING, stem.length + 1);
  const stemmer = new Stem(searched.stemmer);
  const candidates = context.lookups.words(field, `${literal(spelt(field, start))}.{0,${rest}}`, among);
  return candidates.filter((other) => other !== word && stemmer.stem(other) === stem);
}

/** Words in a row, or with `inner` at one position. `searched` is absent in the field of pieces, which has stems too. */
function sequence(
  context: CompileContext,
  form: TextForm,
  field: TermField,
  stem: string | undefined,
  isPlaced: boolean,
  searched?: SearchedField,
): Clause {
  const { word, match, inner, before = [] } = form;
  const { lookups, fields } = context;
  const places = before.map((earlier) => [earlier]);
  const earlier = places.map((words) => anyWord(field, words));
  const arranged = (last: readonly string[]): Clause =>
    isPlaced ? (inner ? inOnePlace : inRow)(field, [...places, last]) : allOf([...earlier, anyWord(field, last)]);
  if (match === 'prefix') {
    if (!isPlaced) return allOf([...earlier, starting(field, word)]);
    if (!inner) return inRowToStart(field, before, word);
    return arranged(lookups.words(field, `${literal(spelt(field, word))}.*`, allOf(earlier)));
  }
  if (!searched || !stem) return arranged(stem && stem !== word ? [word, stem] : [word]);
  // Most sequences are guesses at how to split a word, and few documents have both halves anywhere.
  const possible = allOf([...earlier, anyOf([anyWord(field, [word]), hasTerm(fields, searched.stemPrefix + stem)])]);
  if (lookups.count(possible) === 0) return NONE;
  return arranged([word, ...inflections(context, searched, field, word, stem, allOf([possible], [arranged([word])]))]);
}

function inField(context: CompileContext, form: TextForm, searched: SearchedField, stem: string | undefined): Clause {
  const { word, match, distance, inner, before } = form;
  const { fields } = context;
  const [words, pieces] = [searched.prefix, searched.partPrefix ?? ''].map((prefix) => fields.terms.get(prefix));
  if (!words) return NONE;
  if (before?.length) {
    const inPieces = inner && pieces ? sequence(context, form, pieces, stem, searched.positions) : NONE;
    return anyOf([sequence(context, form, words, stem, searched.positions, searched), inPieces]);
  }
  if (inner) {
    if (!pieces) return NONE;
    const spellings = stem && stem !== word ? [word, stem] : [word];
    return match === 'prefix' ? anyOf(spellings.map((one) => starting(pieces, one))) : anyWord(pieces, spellings);
  }
  if (match === 'infix') return fitting(words, `.*${literal(spelt(words, word))}.*`);
  if (distance) return listedNear(context, words, word, distance, match === 'prefix');
  if (match === 'prefix') return starting(words, word);
  return anyOf([anyWord(words, [word]), stem ? hasTerm(fields, searched.stemPrefix + stem) : NONE]);
}

function eachField(
  searched: readonly SearchedField[],
  form: TextForm,
  make: (field: SearchedField, stem: string | undefined) => Clause,
): Clause[] {
  return searched.map((field, i) => (form.fields?.includes(i) === false ? NONE : make(field, form.stems?.[i])));
}

/** Matches the documents that have a form. One with typos also matches the words that have fewer. */
export function formMatches(context: CompileContext, searched: readonly SearchedField[], form: TextForm): Clause {
  return anyOf(eachField(searched, form, (field, stem) => inField(context, form, field, stem)));
}

/** The same matches, with their weights times `factor`. */
export function weightedForm(
  context: CompileContext,
  searched: readonly SearchedField[],
  form: TextForm,
  factor: number,
): Clause {
  const { word, match, distance, inner, before } = form;
  const isTerm = match === 'word' && !distance && !inner && !before?.length;
  return acrossFields(
    eachField(searched, form, (field, stem) => {
      const { prefix, stemPrefix, weight } = field;
      if (!isTerm) return weighing(inField(context, form, field, stem), factor * fieldBoost(weight) * PLAIN_WEIGHT);
      const written = { term: prefix + word, factor: stem ? weight * (1 - STEM_SHARE) : weight };
      const parts = stem ? [{ term: stemPrefix + stem, factor: weight * STEM_SHARE }, written] : [written];
      return weightedBlend(context.fields, parts, factor);
    }),
  );
}
