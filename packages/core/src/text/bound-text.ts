import { emptyBitset, intersect, lowestBit, subtract, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import type { TextForm, TextNode, TextWord } from '../query/text-node.js';
import type { Loader } from '../store/loader.js';
import type { FormFrequencies, FormList } from './form-list.js';
import { FormReader } from './form-reader.js';
import type { NarrowedForm } from './form-sources.js';
import { RELAXED_SHARE, strictness } from './tuning.js';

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

/** How telling a word is, is a whole number of these parts of its inverse document frequency, so sums are exact. */
const PARTS = 64;

/** A sum for each document of the largest segment so far. It is all zeros between calls. */
let sums = new Int32Array(0);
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
  const [best] = found.sort((a, b) => b.quality - a.quality);
  const forms = found.map((form) => ({ ...form, quality: form.quality / best.quality }));
  const { documents, occurrences } = found.reduce((most, next) =>
    next.form.typos === best.form.typos && next.documents > most.documents ? next : most,
  );
  return { word, forms, documents, occurrences };
}

function addTelling(bits: Bitset, telling: number): void {
  for (let i = 0; i < bits.length; i++)
    for (let word = bits[i]; word !== 0; word &= word - 1) sums[(i << 5) + lowestBit(word)] += telling;
}

/** Typed words bound to one revision: which documents have them all, or enough of them. */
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
    return this.#having(needed, segment);
  }

  /** The live documents of a segment whose words are together at least as telling as `least`. */
  withEnough(segment: number, least: number): Bitset | undefined {
    return this.#cover(segment, undefined, least)?.bits;
  }

  /** How telling the words of a match must be, given the documents to choose from; 0 if none has any word. */
  leastTelling(among: ((segment: number) => Bitset) | undefined): number {
    const most = this.#snapshot.views.map((_, segment) => this.#cover(segment, among, 1)?.most ?? 0);
    return Math.ceil(RELAXED_SHARE * strictness(this.words.length) * Math.max(0, ...most));
  }

  #having(words: readonly BoundWord[], segment: number): Bitset | undefined {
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

  /** Sums how telling each document's words are. Only a typo makes a word less telling. */
  #cover(
    segment: number,
    among: ((segment: number) => Bitset) | undefined,
    least: number,
  ): { bits: Bitset; most: number } | undefined {
    const { size, live } = this.#snapshot.views[segment];
    const fixed = this.words.filter(({ word }) => word.need === 'always');
    const allowed = [...(fixed.length > 0 ? [this.#having(fixed, segment)] : []), ...(among ? [among(segment)] : [])];
    if (!allowed.every((bits) => bits !== undefined)) return undefined;
    if (live) allowed.push(live);
    if (sums.length < size) sums = new Int32Array(size);
    const [bits, counted, added] = [emptyBitset(size), emptyBitset(size), emptyBitset(size)];
    for (const { word, forms, documents } of this.words) {
      if (word.need === 'never') continue;
      const rarity = word.factor * Math.log2((this.#snapshot.documentCount + 1) / (documents + 0.5));
      counted.fill(0);
      for (const { form, lists, quality } of forms) {
        if (lists[segment].size === 0) continue;
        lists[segment].addTo(added.fill(0));
        subtract(added, counted);
        for (const other of allowed) intersect(added, other);
        addTelling(added, Math.ceil(PARTS * rarity * (form.typos ? quality : 1)));
        lists[segment].addTo(counted);
        lists[segment].addTo(bits);
      }
    }
    let most = 0;
    for (let i = 0; i < bits.length; i++) {
      for (let word = bits[i]; word !== 0; word &= word - 1) {
        const doc = (i << 5) + lowestBit(word);
        if (sums[doc] < least) bits[i] &= ~(word & -word);
        else if (sums[doc] > most) most = sums[doc];
        sums[doc] = 0;
      }
    }
    return { bits, most };
  }
}
