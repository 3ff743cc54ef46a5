import { array, record, refuse, text, word } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import type { DocumentPart } from './part.js';
import { SimpleTextRun } from './simple-text.js';
import { slotName, slotValues, type Slot, type Value } from './value.js';

/** Positions and wdf are stored as 31-bit integers. */
const MAX_COUNT = 0x7fffffff;

const NO_PARTS: ReadonlyMap<string, DocumentPart> = new Map();

/** A term of one document. */
export interface DocumentTerm {
  readonly term: string;
  /** Within-document frequency. */
  readonly wdf: number;
  /** Ascending, without repeats. */
  readonly positions: readonly number[];
}

/** Many occurrences of terms that share a prefix. */
export interface WordRun {
  readonly prefix: string;
  readonly words: readonly string[];
  /** One for each word. Without them, the words cannot be found by phrase. */
  readonly positions?: readonly number[] | undefined;
  /** What each occurrence adds to its term's wdf, and so to the document's length. */
  readonly wdf: number;
}

function checkCount(what: string, count: number): void {
  if (Number.isInteger(count) && count >= 0 && count <= MAX_COUNT) return;
  refuse(what, `a whole number from 0 to ${MAX_COUNT}`, count);
}

/**
 * What the engine indexes: terms to find it by, values to sort, filter and count by, and data to get back.
 *
 * @example
 * const doc = new Document().addPosting('oak', 1).addBooleanTerm('Kfurniture').setValue(0, 120);
 * doc.data = 'Oak table';
 */
export class Document {
  /** Stored compressed and returned as it is. */
  data = '';
  /** A second, small piece of stored text, which a `DocumentPatch` can replace without rewriting `data`. */
  annotation = '';
  #runs: WordRun[] = [];
  #length = 0;
  readonly #values = new Map<string, readonly Value[]>();
  #parts: Map<string, DocumentPart> | undefined;

  /** Adds `wdf` to a term, without a position. */
  addTerm(term: string, wdf = 1): this {
    return this.addWords({ prefix: '', words: [term], wdf });
  }

  /** Adds a term that is only filtered on, and so adds nothing to the document's length. */
  addBooleanTerm(term: string): this {
    return this.addTerm(term, 0);
  }

  /** Adds an occurrence of a term at a position. */
  addPosting(term: string, position: number, wdf = 1): this {
    return this.addWords({ prefix: '', words: [term], positions: [position], wdf });
  }

  /** Adds a whole text's words at once, which is much faster than `addPosting` for each. Keeps the arrays. */
  addWords(run: WordRun): this {
    if (run instanceof SimpleTextRun) return this.#push(run, run.count);
    const { prefix, words, positions } = record('A run of words', run);
    text('prefix', prefix);
    array('words', words);
    checkCount('A wdf', run.wdf);
    if (positions && positions.length !== words.length) {
      throw new InvalidArgumentError(`${words.length} words were given ${positions.length} positions.`);
    }
    for (let i = 0; i < words.length; i++) {
      if (typeof words[i] !== 'string' || words[i].length + prefix.length === 0) {
        refuse('A term', 'a string that is not empty', words[i]);
      }
      if (positions) checkCount('A position', positions[i]);
    }
    return this.#push(run, words.length);
  }

  /** Removes a term with its wdf and positions. It is an error if the document lacks it. */
  removeTerm(term: string): this {
    return this.#rewrite(term, () => undefined);
  }

  /** Removes one position of a term and lowers its wdf. The term stays. */
  removePosting(term: string, position: number, wdf = 1): this {
    checkCount('A wdf', wdf);
    return this.#rewrite(term, (old) => {
      if (!old.positions.includes(position)) {
        throw new InvalidArgumentError(`The term ${JSON.stringify(term)} is not at position ${position}.`);
      }
      return { term, wdf: Math.max(0, old.wdf - wdf), positions: old.positions.filter((at) => at !== position) };
    });
  }

  /** Removes every term. */
  clearTerms(): this {
    this.#runs = [];
    this.#length = 0;
    return this;
  }

  /** The document's terms in order. */
  termList(): DocumentTerm[] {
    const terms = new Map<string, { wdf: number; positions: Set<number> }>();
    for (const { prefix, words, positions, wdf } of this.#runs) {
      words.forEach((word, i) => {
        const entry = terms.get(prefix + word) ?? { wdf: 0, positions: new Set<number>() };
        terms.set(prefix + word, entry);
        entry.wdf += wdf;
        if (positions) entry.positions.add(positions[i]);
      });
    }
    return [...terms]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([term, { wdf, positions }]) => ({ term, wdf, positions: [...positions].sort((a, b) => a - b) }));
  }

  /** The sum of the wdf of all terms. */
  get length(): number {
    return this.#length;
  }

  /** Sets a slot to one value or to a set of them. An empty array clears it. */
  setValue(slot: Slot, value: Value | readonly Value[]): this {
    const values = slotValues(slot, value);
    if (values.length > 0) this.#values.set(slotName(slot), values);
    else this.removeValue(slot);
    return this;
  }

  /** The slot's value; the lowest if it has several. */
  getValue(slot: Slot): Value | undefined {
    return this.getValues(slot).at(0);
  }

  /** All the slot's values, in order. */
  getValues(slot: Slot): readonly Value[] {
    return this.#values.get(slotName(slot)) ?? [];
  }

  /** Clears a slot. */
  removeValue(slot: Slot): this {
    this.#values.delete(slotName(slot));
    return this;
  }

  /** Clears every slot. */
  clearValues(): this {
    this.#values.clear();
    return this;
  }

  /** Every slot that has a value, by name. */
  get values(): ReadonlyMap<string, readonly Value[]> {
    return this.#values;
  }

  /** Sets the optional part of a name, such as a vector. Keeps the bytes. */
  setPart(name: string, { kind, bytes }: DocumentPart): this {
    if (!ArrayBuffer.isView(bytes)) refuse("A part's bytes", 'a Uint8Array', bytes);
    (this.#parts ??= new Map()).set(word("A part's name", name), { kind: word("A part's kind", kind), bytes });
    return this;
  }

  /** Every optional part, by name. */
  get parts(): ReadonlyMap<string, DocumentPart> {
    return this.#parts ?? NO_PARTS;
  }

  /** The terms as they were added, which is quicker to go through than `termList`. */
  get runs(): readonly WordRun[] {
    return this.#runs;
  }

  /** Adds a term with exactly this wdf and these positions. */
  restoreTerm({ term, wdf, positions }: DocumentTerm): this {
    this.addTerm(term, wdf);
    return this.addWords({ prefix: '', words: positions.map(() => term), positions, wdf: 0 });
  }

  #push(run: WordRun, words: number): this {
    const length = this.#length + run.wdf * words;
    checkCount("A document's length, which is the sum of its wdf,", length);
    this.#length = length;
    this.#runs.push(run);
    return this;
  }

  #rewrite(term: string, change: (old: DocumentTerm) => DocumentTerm | undefined): this {
    const terms = this.termList();
    const old = terms.find((entry) => entry.term === term);
    if (!old) throw new InvalidArgumentError(`The document has no term ${JSON.stringify(term)}.`);
    const changed = change(old);
    this.clearTerms();
    for (const entry of terms) if (entry !== old) this.restoreTerm(entry);
    return changed ? this.restoreTerm(changed) : this;
  }
}
