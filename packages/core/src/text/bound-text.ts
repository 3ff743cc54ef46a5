import { emptyBitset, intersect, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import type { TextForm, TextNode, TextWord } from '../query/text-node.js';
import type { Loader } from '../store/loader.js';
import type { FormFrequencies, FormList } from './form-list.js';
import { FormReader } from './form-reader.js';
import type { NarrowedForm } from './form-sources.js';
import { CHANCE_STEM } from './tuning.js';

/** A form that some live document has. */
export interface BoundForm extends FormFrequencies {
  readonly form: TextForm;
  /** What its lists hold: the form itself, or a part of it. */
  readonly part: NarrowedForm;
  /** One for each segment. */
  readonly lists: readonly FormList[];
  /** Its quality beside the best form of its word that any document has. */
  readonly quality: number;
}

/** A typed word at one revision. Its frequencies are those of its commonest form among those with the fewest typos. */
export interface BoundWord extends FormFrequencies {
  readonly word: TextWord;
  /** The best first. */
  readonly forms: readonly BoundForm[];
}

let spare = emptyBitset(0);

function isPlain({ before, inner, distance, typos, fields }: TextForm): boolean {
  return !(before?.length || inner || distance || typos || fields);
}

/** A prefix need not match the word itself if a form that is no worse does. That word is often most of its list. */
function narrowed(form: TextForm, { forms }: TextWord): NarrowedForm {
  const covers = (other: TextForm): boolean =>
    other.match === 'word' && other.word === form.word && other.quality >= form.quality && isPlain(other);
  return form.match === 'prefix' && isPlain(form) && forms.some(covers) ? { ...form, withoutWord: true } : form;
}

/**
 * A word that no document has, and that begins words which some have, is unfinished. It has a stem only by chance, as
 * `nighting` has that of `night`, so its inflections come after the words that it begins.
 */
function demoteChanceStems(found: BoundForm[], isWord: (word: string) => boolean): void {
  for (const start of found.filter(({ part }) => part.withoutWord)) {
    const at = found.findIndex(({ form }) => form.match === 'word' && form.word === start.form.word && isPlain(form));
    if (at >= 0 && !isWord(start.form.word)) found[at] = { ...found[at], quality: CHANCE_STEM * start.quality };
  }
}

function bindWord(
  word: TextWord,
  withTypos: boolean,
  reader: FormReader,
  { views }: Snapshot,
  loader: Loader,
): BoundWord {
  const found: BoundForm[] = [];
  for (const form of word.forms) {
    if (form.typos && !withTypos) continue;
    for (const { part, lists } of reader.parts(narrowed(form, word), loader)) {
      let documents = 0;
      let occurrences = 0;
      for (let segment = 0; segment < lists.length; segment++) {
        const live = lists[segment].frequencies(views[segment]);
        documents += live.documents;
        occurrences += live.occurrences;
      }
      if (documents > 0) found.push({ form, part, lists, documents, occurrences, quality: form.quality });
    }
  }
  if (found.length === 0) return { word, forms: [], documents: 0, occurrences: 0 };
  demoteChanceStems(found, (typed) => reader.hasWord(typed, loader));
  const [best] = found.sort((a, b) => b.quality - a.quality);
  const forms = found.map((form) => ({ ...form, quality: form.quality / best.quality }));
  const { documents, occurrences } = found.reduce((most, next) =>
    next.form.typos === best.form.typos && next.documents > most.documents ? next : most,
  );
  return { word, forms, documents, occurrences };
}

/** Typed words bound to one revision: their lists, and which documents have them all. */
export class BoundText {
  readonly words: readonly BoundWord[];
  readonly reader: FormReader;
  readonly #snapshot: Snapshot;

  /** It runs in the load step, and is good only if the loader missed nothing. */
  constructor(node: TextNode, withTypos: boolean, snapshot: Snapshot, loader: Loader) {
    this.#snapshot = snapshot;
    this.reader = new FormReader(node.fields, snapshot, loader);
    this.words = node.words.map((word) => bindWord(word, withTypos, this.reader, snapshot, loader));
  }

  /** The live documents of a segment that have every word that is needed, or `undefined` if there can be none. */
  withAll(segment: number): Bitset | undefined {
    const needed = this.words.filter(({ word }) => word.need !== 'never');
    if (needed.length === 0) return undefined;
    return this.having(needed, segment);
  }

  /** The live documents of a segment that have each of some of the words. */
  having(words: readonly BoundWord[], segment: number): Bitset | undefined {
    if (words.some(({ forms }) => forms.every(({ lists }) => lists[segment].size === 0))) return undefined;
    const { size, live } = this.#snapshot.views[segment];
    const all = emptyBitset(size);
    for (const { lists } of words[0].forms) lists[segment].addTo(all);
    for (const { forms } of words.slice(1)) {
      let bits = forms.length === 1 ? forms[0].lists[segment].bits : undefined;
      if (!bits) {
        if (spare.length < all.length) spare = emptyBitset(size);
        bits = spare.fill(0, 0, all.length);
        for (const { lists } of forms) lists[segment].addTo(bits);
      }
      intersect(all, bits);
    }
    if (live) intersect(all, live);
    return all;
  }
}
