import type { Snapshot } from '../database/snapshot.js';
import type { LengthPart } from '../query/node.js';
import { Column, type Ordinals } from '../segment/column.js';
import type { PostingArrays } from '../segment/postings.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { MIN_NORM, type SaturatingWeight } from '../weight/weight.js';
import { FieldLengths } from './field-lengths.js';
import { AVERAGE_SHARE } from './tuning.js';

/** What one occurrence counts as in each document of a segment: `factors[ordinals[doc] + 1]`. */
interface Corrections {
  readonly key: string;
  readonly ordinals: Ordinals;
  readonly factors: Float32Array;
}

const lastCorrections = new WeakMap<Column, Corrections>();
let corrected = new Float32Array(0);

/**
 * Corrects each field's wdf by that field's own length before the fields are added up, as BM25F does. A long body then
 * takes nothing from a match in the title. The sum is weighted as if every document had the average length.
 */
export class FieldNorms {
  /** Names all that a corrected list depends on, apart from its terms. */
  readonly key: string;
  readonly fields: readonly FieldLengths[];
  /** The weighted sum of the fields' average lengths. */
  readonly averageLength: number;
  readonly parts: readonly LengthPart[];
  readonly #scheme: SaturatingWeight;
  readonly #views: readonly SegmentView[];

  private constructor(parts: readonly LengthPart[], scheme: SaturatingWeight, snapshot: Snapshot, loader: Loader) {
    this.parts = parts;
    this.#scheme = scheme;
    this.#views = snapshot.views;
    this.fields = parts.map(({ slot }) => new FieldLengths(snapshot, slot, loader));
    this.averageLength = parts.reduce((sum, { factor }, i) => sum + factor * this.fields[i].average, 0);
    this.key = `${scheme.normKey} ${parts.map(({ slot }, i) => `${slot} ${this.fields[i].average}`).join()}`;
  }

  /** There are none if no part of the length names its terms, or if a read missed. */
  static of(
    parts: readonly LengthPart[],
    scheme: SaturatingWeight,
    snapshot: Snapshot,
    loader: Loader,
  ): FieldNorms | undefined {
    if (!parts.some(({ prefixes }) => prefixes)) return undefined;
    return loader.whole(() => new FieldNorms(parts, scheme, snapshot, loader));
  }

  /** The lengths by which corrected lists are weighted: the average, for every document. */
  averageColumn({ segment, size }: SegmentView): Column {
    const [memo, key] = [segment.derived.columns, `\0average${this.averageLength}`];
    return memo.get(key) ?? memo.set(key, Column.constant(size, this.averageLength), 4 * size);
  }

  /** A term's list with corrected wdf, in an array that the next call overwrites. */
  correct(term: string, list: PostingArrays, view: SegmentView): PostingArrays {
    const { size, docs, wdfs } = list;
    const field = size === 0 ? -1 : this.parts.findIndex(({ prefixes }) => prefixes?.some((p) => term.startsWith(p)));
    if (field < 0) return list;
    const { ordinals, factors } = this.#corrections(this.fields[field], this.#views.indexOf(view));
    if (corrected.length < size) corrected = new Float32Array(Math.ceil(1.25 * size));
    const into = corrected;
    for (let i = 0; i < size; i++) into[i] = wdfs[i] * factors[ordinals[docs[i]] + 1];
    return { size, docs, wdfs: into };
  }

  #corrections(field: FieldLengths, segment: number): Corrections {
    const column = field.columns[segment] as Column;
    const last = lastCorrections.get(column);
    if (last?.key === this.key) return last;
    const { average } = field;
    const { ordinals, lengths } = field.table(segment);
    const norm = (length: number): number => Math.max(MIN_NORM, this.#scheme.norm(length, average) || 0);
    const factors = Float32Array.from(lengths, (length) =>
      average > 0 ? norm(average) / norm((1 - AVERAGE_SHARE) * length + AVERAGE_SHARE * average) : 1,
    );
    const made = { key: this.key, ordinals, factors };
    lastCorrections.set(column, made);
    return made;
  }
}
