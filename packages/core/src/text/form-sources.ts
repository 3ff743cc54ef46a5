import { Stem } from '../analysis/stem.js';
import type { TextForm } from '../query/text-node.js';
import type { Segment } from '../segment/reading/segment.js';
import type { Loader } from '../store/loader.js';
import type { BoundField } from './bound-fields.js';
import { sequenceList } from './sequence.js';
import { storedLists, storedOccurrences, type Lists, type TermRange } from './stored-words.js';
import { OCCURRENCE, STEM_SHARES } from './tuning.js';

/** A form, or a part of one. */
export interface NarrowedForm extends TextForm {
  /** Leaves out the word itself, and keeps its other inflections or the longer words that it begins. */
  readonly withoutWord?: boolean;
}

/** Stored lists through which a field has a form, and the shares of an occurrence that their postings are. */
export interface FormSource {
  readonly field: BoundField;
  readonly lists: Lists;
  readonly share: number;
}

/** An inflection has at most this many letters more than its stem, and a short stem's ending is hardly longer than it. */
const LONGEST_ENDING = 8;

/**
 * The other words with a stem. Stems have no positions, so those of these words stand in. They are looked for among
 * the words that start like the stem, which may end in another letter than they have there: `batteri`, `battery`.
 */
function inflections({ prefix, stemmer }: BoundField, word: string, stem: string): TermRange[] {
  if (stemmer === undefined || stem.length < 3) return [];
  const stems = new Stem(stemmer);
  const isKept = stem.length < 5 && word.startsWith(stem);
  const longest = prefix.length + stem.length + Math.min(LONGEST_ENDING, stem.length + 1);
  const accept = (term: string): boolean =>
    term.length <= longest && term !== prefix + word && stems.stem(term.slice(prefix.length)) === stem;
  return [{ term: prefix + (isKept || stem.length === 3 ? stem : stem.slice(0, -1)), isStart: true, accept }];
}

/** The terms with positions that a form's last word stands for in a field. */
function wordRanges(segment: Segment, form: NarrowedForm, field: BoundField, loader: Loader): TermRange[] {
  const { word, match, distance, withoutWord } = form;
  const { prefix } = field;
  const isStart = match === 'prefix';
  if (match === 'infix')
    return (segment.words(prefix, loader)?.containing(word) ?? []).map((found) => ({ term: prefix + found }));
  if (distance) {
    const words = segment.words(prefix, loader);
    const near = isStart ? words?.nearStarts(word, distance) : words?.near(word, distance);
    return (near ?? []).flatMap((found) => (found.distance === distance ? { term: prefix + found.word, isStart } : []));
  }
  const stem = form.stems?.[field.index];
  const count = (term: string): number => storedOccurrences(segment, term, loader);
  const hasOthers = stem && !isStart && count(field.stemPrefix + stem) !== count(prefix + word);
  const others = hasOthers ? inflections(field, word, stem) : [];
  return withoutWord && !isStart ? others : [{ term: prefix + word, isStart, isLonger: withoutWord }, ...others];
}

/** The terms that a form's last word stands for among the pieces of a field's words. */
function pieceRanges({ word, match, stems }: TextForm, { partPrefix, index }: BoundField): TermRange[] {
  if (partPrefix === undefined) return [];
  const stem = stems?.[index];
  return (stem && stem !== word ? [word, stem] : [word]).map((one) => ({
    term: partPrefix + one,
    isStart: match === 'prefix',
  }));
}

/**
 * Asks for the pages of all that makes up a form in some fields. With `placed`, the lists have positions, and serve
 * only to place the form in documents that are known to have it.
 */
export function formSources(
  segment: Segment,
  form: NarrowedForm,
  fields: readonly BoundField[],
  placed: boolean,
  loader: Loader,
): FormSource[] {
  const sources: FormSource[] = [];
  for (const field of fields) {
    if (form.fields?.includes(field.index) === false) continue;
    const add = (lists: Lists | undefined, share = OCCURRENCE): unknown =>
      lists && sources.push({ field, lists, share });
    const ranges = (): TermRange[] => wordRanges(segment, form, field, loader);
    const stem = form.match === 'word' && !form.distance && form.stems?.[field.index];
    const inRow = (prefix: string, last: () => TermRange[], step: 0 | 1): Lists | undefined => {
      const before = form.before!.map((word) => prefix + word);
      return sequenceList(segment, before, last, field.positions ? step : undefined, loader);
    };
    if (form.inner && form.before?.length) {
      // The pieces between underscores are indexed as words.
      add(inRow(field.prefix, ranges, 0));
      if (field.partPrefix) add(inRow(field.partPrefix, () => pieceRanges(form, field), 0));
    } else if (form.inner) {
      for (const range of pieceRanges(form, field)) add(storedLists(segment, range, placed, loader));
    } else if (form.before?.length) {
      add(inRow(field.prefix, ranges, 1));
    } else if (stem && !placed) {
      add(storedLists(segment, { term: field.stemPrefix + stem }, false, loader), STEM_SHARES);
      add(storedLists(segment, { term: field.prefix + form.word }, false, loader), OCCURRENCE - STEM_SHARES);
    } else {
      for (const range of ranges()) add(storedLists(segment, range, placed, loader));
    }
  }
  return sources;
}
