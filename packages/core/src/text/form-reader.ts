import type { Snapshot } from '../database/snapshot.js';
import type { SearchedField, TextForm } from '../query/text-node.js';
import type { Segment } from '../segment/reading/segment.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { BoundFields, type BoundField } from './bound-fields.js';
import { NO_FORM, type FormList } from './form-list.js';
import { mergePlaces, NO_PLACES, type FormPlaces } from './form-places.js';
import { formSources } from './form-sources.js';
import { mergeForm } from './merge-form.js';

interface Memos {
  readonly lists: Memo<string, FormList>;
  readonly places: Memo<string, FormPlaces>;
}

const memos = new WeakMap<Segment, Memos>();

function memosOf(segment: Segment): Memos {
  let found = memos.get(segment);
  if (!found) memos.set(segment, (found = { lists: new Memo(segment.cache), places: new Memo(segment.cache) }));
  return found;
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

  /** A form's list in each segment. */
  lists(form: TextForm, loader: Loader): FormList[] {
    const key = this.#keyOf(form);
    return this.#snapshot.views.map(({ segment }, index) => {
      const memo = memosOf(segment).lists;
      const merge = (): FormList | undefined => {
        const sources = loader.whole(() => formSources(segment, form, this.fields.all, false, loader));
        return sources && this.#isReady ? mergeForm(sources, index, segment.size) : undefined;
      };
      return memo.get(key) ?? loader.keep(memo, key, merge, ({ bytes }) => bytes) ?? NO_FORM;
    });
  }

  /** Where a form stands in a field of a segment. */
  places(form: TextForm, list: FormList, index: number, field: BoundField, loader: Loader): FormPlaces {
    const { segment } = this.#snapshot.views[index];
    const memo = memosOf(segment).places;
    const key = field.index + this.#keyOf(form);
    const merge = (): FormPlaces | undefined => {
      const sources = loader.whole(() => formSources(segment, form, [field], true, loader));
      return sources && mergePlaces(sources, list);
    };
    return memo.get(key) ?? loader.keep(memo, key, merge, ({ bytes }) => bytes) ?? NO_PLACES;
  }

  #keyOf({ before, word, match, inner, stems, distance, fields }: TextForm): string {
    return JSON.stringify([this.#fieldsNumber, word, match, inner, distance, before, stems, fields]);
  }
}
