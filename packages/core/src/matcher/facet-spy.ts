import { countBits, emptyBitset, END, fullBitset, lowestBit, nextBit, setBit, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName, type Slot, type Value } from '../document/value.js';
import type { ColumnAccess } from '../plan/column-access.js';
import type { NestedQueries } from '../plan/nested.js';
import type { NestedNode } from '../query/node.js';
import { Column } from '../segment/column.js';
import type { Groups } from './group-counts.js';
import type { MatchedDocuments, SegmentMatches } from './spy.js';
import { countGroups, tally, type CountedSet, type Tally } from './tally.js';
import { ValueCountMatchSpy } from './value-count-spy.js';

/** How a `FacetSpy` counts. */
export interface FacetSpyOptions {
  readonly ignoring?: string | undefined;
  /** Counts only the values of the elements that match this, and only the documents that have such an element. */
  readonly elements?: NestedNode | undefined;
  /** Counts these groups of documents, and not the documents. */
  readonly groups?: Groups | undefined;
  /** More slots for `everywhere`. */
  readonly slots?: readonly Slot[] | undefined;
}

/** One segment's elements, as far as a count needs them. */
interface Narrowing {
  readonly owners: Int32Array;
  readonly matching: Bitset;
  readonly column: Column;
}

const tallies = new WeakMap<Snapshot, Map<string, Tally>>();

/**
 * Counts that a plain `ValueCountMatchSpy` cannot make: of the values of some elements only, of collapsed groups, of
 * documents with no value, and of the whole index. It serves one search.
 */
export class FacetSpy extends ValueCountMatchSpy {
  declare readonly slots: readonly Slot[];
  readonly #options: FacetSpyOptions;
  readonly #seen: SegmentMatches[] = [];
  #snapshot: Snapshot | undefined;
  #access: readonly ColumnAccess[] = [];
  #narrowings: readonly Narrowing[] | undefined;
  #documents: CountedSet[] | undefined;
  #sets: readonly CountedSet[] | undefined;
  #tally: Tally | undefined;

  constructor(slot: Slot, options: FacetSpyOptions) {
    super(slot, options);
    this.slots = [slot, ...(options.slots ?? []), ...(options.groups ? [options.groups.slot] : [])];
    this.#options = options;
  }

  /** Called in the load step. */
  load(snapshot: Snapshot, access: readonly ColumnAccess[], nested: NestedQueries): void {
    this.#snapshot = snapshot;
    this.#access = access;
    const { elements } = this.#options;
    if (!elements) return;
    const matcher = nested.matcher(elements.scope);
    const sets = matcher.match(elements.child);
    this.#narrowings = matcher
      .columns(this.slots[0])
      .map((column, i) => ({ owners: matcher.elements[i].owners, matching: sets[i], column }));
  }

  override observe(matches: MatchedDocuments): void {
    this.#seen.push(matches as SegmentMatches);
  }

  override get total(): number {
    return this.#counted.reduce((total, { size }) => total + size, 0);
  }

  override tally(): Tally {
    return (this.#tally ??= tally(this.#counted));
  }

  override countGroups(groups: number, groupOf: (value: Value) => number): number[] {
    return countGroups(this.#counted, groups, groupOf);
  }

  /** How many of the documents have no value at all, or how many groups have such a document. */
  missing(): number {
    const sets = this.#matched.map(({ bits: matched }, i): CountedSet => {
      const column = this.#seen[i].columns.column(this.slots[0]);
      const bits = new Int32Array(matched.length);
      for (let doc = nextBit(matched, 0); doc !== END; doc = nextBit(matched, doc + 1)) {
        if (column.lowestOrdinal(doc) < 0) setBit(bits, doc);
      }
      return { column, bits, size: countBits(bits) };
    });
    return this.#grouped(sets).reduce((total, { size }) => total + size, 0);
  }

  /** The values of one of its slots in all live documents, matching or not. They are counted once for each revision. */
  everywhere(slot: Slot): Tally {
    const snapshot = this.#snapshot!;
    const known = tallies.get(snapshot) ?? new Map<string, Tally>();
    tallies.set(snapshot, known);
    const count = (): Tally =>
      tally(
        snapshot.views.map(({ live, size, liveCount }, i) => ({
          column: this.#access[i].column(slot),
          bits: live ?? fullBitset(size),
          size: liveCount,
        })),
      );
    return known.get(slotName(slot)) ?? known.set(slotName(slot), count()).get(slotName(slot))!;
  }

  /** For each segment that was seen, its documents. */
  get #matched(): CountedSet[] {
    return (this.#documents ??= this.#seen.map(({ bits, count, columns }) => {
      const narrowing = this.#narrowings?.[this.#access.indexOf(columns)];
      return narrowing
        ? narrowed(bits, columns.size, narrowing)
        : { bits, size: count, column: columns.column(this.slots[0]) };
    }));
  }

  get #counted(): readonly CountedSet[] {
    return (this.#sets ??= this.#grouped(this.#matched));
  }

  #grouped(sets: readonly CountedSet[]): readonly CountedSet[] {
    const { groups } = this.#options;
    return groups
      ? [groups.merge(sets.map((set, i) => ({ ...set, keys: this.#seen[i].columns.column(groups.slot) })))]
      : sets;
  }
}

/** Those of some documents that have a matching element, with a column of only those elements' values, each once. */
function narrowed(docs: Bitset, size: number, { owners, matching, column }: Narrowing): CountedSet {
  const { values, ordinals, starts: own } = column;
  const bits = emptyBitset(size);
  const starts = new Int32Array(size + 1);
  const kept = new Int32Array(own ? ordinals.length : countBits(matching));
  const lastDoc = new Int32Array(values.length).fill(-1);
  let [length, count, last] = [0, 0, -1];
  for (let i = 0; i < matching.length; i++) {
    for (let word = matching[i]; word !== 0; word &= word - 1) {
      const element = (i << 5) + lowestBit(word);
      const doc = owners[element];
      if (doc !== last) {
        if ((docs[doc >>> 5] & (1 << doc)) === 0) continue;
        // Only the rows of documents in `bits` are ever read, so the others need no starts.
        starts[(last = doc)] = length;
        bits[doc >>> 5] |= 1 << doc;
        count++;
      }
      for (let at = own ? own[element] : element, end = own ? own[element + 1] : element + 1; at < end; at++) {
        const ordinal = ordinals[at];
        if (ordinal < 0 || lastDoc[ordinal] === doc) continue;
        lastDoc[ordinal] = doc;
        kept[length++] = ordinal;
      }
      starts[doc + 1] = length;
    }
  }
  return { bits, size: count, column: new Column(values, kept, starts) };
}
