import type { Snapshot } from '../database/snapshot.js';
import type { SearchedField, TextForm } from '../query/text-node.js';
import type { Segment } from '../segment/reading/segment.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { BoundFields, type BoundField } from './bound-fields.js';
import { NO_FORM, type FormList } from './form-list.js';
import { mergePlaces, NO_PLACES, type FieldPlaces, type FormPlaces } from './form-places.js';
import { formSources, type NarrowedForm } from './form-sources.js';
import { mergeFlat, mergeForm } from './merge-form.js';
import { indexedPositions, indexedPostings } from './stored-words.js';
import { BRIEF_START, SHORT_FIELD_WORDS } from './tuning.js';

/** A form, or the form in some of its fields, with its list in each segment. */
export interface FormPart {
  readonly part: NarrowedForm;
  readonly lists: readonly FormList[];
}

interface Memos {
  readonly lists: Memo<string, FormList>;
  readonly places: Memo<string, FormPlaces>;
  /** What is in a large share of the documents is slow to merge and will be typed again, so it is kept for longer. */
  readonly commonLists: Memo<string, FormList>;
  readonly commonPlaces: Memo<string, FormPlaces>;
}

/** In a long field, the positions of a word in this many documents stay packed, since few of them will be read. */
const FEWEST_PACKED = 512;

const memos = new WeakMap<Segment, Memos>();

function memosOf(segment: Segment): Memos {
  const { cache } = segment;
  let found = memos.get(segment);
  if (found) return found;
  cache.noteTypedText();
  found = {
    lists: new Memo(cache),
    places: new Memo(cache),
    commonLists: new Memo(cache, 'costly'),
    commonPlaces: new Memo(cache, 'costly'),
  };
  memos.set(segment, found);
  return found;
}

function isBrief({ match, word, before }: TextForm): boolean {
  return match === 'prefix' && word.length <= BRIEF_START && !before?.length;
}

function isCommon(form: TextForm, { bits, size }: FormList): boolean {
  return bits !== undefined || (size > 0 && isBrief(form));
}

/** Short names for sets of fields, which keep the keys of the caches short. A number is never used twice. */
const fieldNumbers = new Map<string, number>();
const MOST_FIELD_NUMBERS = 1024;
let lastFieldNumber = 0;

function numberOf(key: string): number {
  if (!fieldNumbers.has(key)) {
    if (fieldNumbers.size >= MOST_FIELD_NUMBERS) fieldNumbers.clear();
    fieldNumbers.set(key, ++lastFieldNumber);
  }
  return fieldNumbers.get(key) as number;
}

/**
 * Reads the lists and places of forms in the load step, through each segment's cache. They are those of the segment as
 * it was written: a patch changes labels, and leaves text alone.
 */
export class FormReader {
  readonly fields: BoundFields;
  readonly #snapshot: Snapshot;
  readonly #fieldsNumber: number;
  /** Whether the fields' lengths have come. Until then, forms only ask for their pages. */
  readonly #isReady: boolean;

  constructor(fields: readonly SearchedField[], snapshot: Snapshot, loader: Loader) {
    this.fields = new BoundFields(fields, snapshot, loader);
    this.#snapshot = snapshot;
    this.#isReady = this.fields.all.every(({ lengths }) => !lengths.columns.includes(undefined));
    this.#fieldsNumber = numberOf(this.#isReady ? this.fields.key : '');
  }

  /**
   * A form's lists. A letter or two begin some word of most long texts, so how often and where they do says little,
   * and would take long to find out. Such a form has two parts: a flat list of all its documents, and its full list in
   * the fields that are not long.
   */
  parts(form: NarrowedForm, loader: Loader): FormPart[] {
    const { all } = this.fields;
    const long = isBrief(form) && !form.fields ? all.filter(({ lengths }) => lengths.average > SHORT_FIELD_WORDS) : [];
    const others = long.length > 0 ? all.filter((field) => !long.includes(field)) : all;
    const part = long.length > 0 ? { ...form, fields: others.map(({ index }) => index) } : form;
    const lists = this.#lists(this.#keyOf(part), form, others, loader, mergeForm);
    if (long.length === 0) return [{ part, lists }];
    const weight = Math.min(...long.map((field) => field.weight));
    const flatten: typeof mergeForm = (sources, index, size) => mergeFlat(sources, lists[index], weight, size);
    // A flat list holds the other, so it can be made only once that is whole.
    const isWhole = !loader.incomplete;
    const flat = this.#lists(`flat${this.#keyOf(form)}`, form, long, loader, isWhole ? flatten : undefined);
    return [
      { part, lists },
      { part: form, lists: flat },
    ];
  }

  /** Whether any live document has a word, just as it is, in any of the fields. */
  hasWord(word: string, loader: Loader): boolean {
    return this.fields.all.some(({ prefix }) =>
      this.#snapshot.views.some((view) => view.frequency(prefix + word, 'termFrequency', loader) > 0),
    );
  }

  /** Where a form stands in a field of a segment. */
  places(form: NarrowedForm, list: FormList, index: number, field: BoundField, loader: Loader): FieldPlaces {
    const { segment } = this.#snapshot.views[index];
    const term = field.prefix + form.word;
    const isPacked =
      form.match === 'word' &&
      !(form.inner || form.distance || form.before?.length) &&
      field.lengths.average > SHORT_FIELD_WORDS &&
      list.size >= FEWEST_PACKED &&
      segment.frequencies(term, loader).termFrequency >= FEWEST_PACKED;
    const merged = this.#merged(isPacked ? { ...form, withoutWord: true } : form, list, segment, field, loader);
    const positions = isPacked ? indexedPositions(segment, term, loader) : undefined;
    return { merged, packed: positions && { postings: indexedPostings(segment, term, loader), positions } };
  }

  #merged(form: NarrowedForm, list: FormList, segment: Segment, field: BoundField, loader: Loader): FormPlaces {
    const memo = memosOf(segment)[isCommon(form, list) ? 'commonPlaces' : 'places'];
    const key = field.index + this.#keyOf(form);
    const merge = (): FormPlaces | undefined => {
      const sources = loader.whole(() => formSources(segment, form, [field], true, loader));
      return sources && mergePlaces(sources, list);
    };
    return memo.get(key) ?? loader.keep(memo, key, merge, ({ bytes }) => bytes) ?? NO_PLACES;
  }

  /** A form's list in each segment. Without `merge`, one that is not cached only asks for its pages. */
  #lists(
    key: string,
    form: NarrowedForm,
    fields: readonly BoundField[],
    loader: Loader,
    merge: typeof mergeForm | undefined,
  ): FormList[] {
    return this.#snapshot.views.map(({ segment }, index) => {
      const { lists, commonLists } = memosOf(segment);
      const cached = commonLists.get(key) ?? lists.get(key);
      if (cached) return cached;
      const make = (): FormList | undefined => {
        const sources = loader.whole(() => formSources(segment, form, fields, false, loader));
        return sources && this.#isReady ? merge?.(sources, index, segment.size) : undefined;
      };
      const list = loader.keep(lists, key, make, ({ bytes }) => bytes) ?? NO_FORM;
      // Only now is it known to be common. Its first entry is never used again, and is soon dropped.
      return isCommon(form, list) ? commonLists.set(key, list, list.bytes) : list;
    });
  }

  #keyOf({ before, word, match, inner, stems, distance, fields, withoutWord }: NarrowedForm): string {
    return JSON.stringify([this.#fieldsNumber, word, match, inner, distance, before, stems, fields, withoutWord]);
  }
}
