import { fullBitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName, type Slot, type Value } from '../document/value.js';
import type { ColumnAccess } from '../plan/column-access.js';
import type { NestedQueries } from '../plan/nested.js';
import type { NestedNode } from '../query/node.js';
import { Column } from '../segment/column.js';
import type { Groups } from './group-counts.js';
import { narrowed, narrowedTally, type Narrowed, type Narrowing } from './narrowing.js';
import type { MatchedDocuments, SegmentMatches } from './spy.js';
import { countGroups, documentsOf, sumOfTallies, tally, type CountedSet, type Tally } from './tally.js';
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
  #documents: Narrowed[] | undefined;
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
      .map((column, i) => ({ elements: matcher.elements[i], matching: sets[i], column }));
  }

  override observe(matches: MatchedDocuments): void {
    this.#seen.push(matches as SegmentMatches);
  }

  override get total(): number {
    return this.#counted.reduce((total, { size }) => total + size, 0);
  }

  override tally(): Tally {
    const narrowings = this.#narrowings;
    // Numbers are counted by ranges too, which needs the column anyway.
    const isDirect = narrowings?.every(({ column }) => typeof column.values[0] !== 'number') && !this.#options.groups;
    return (this.#tally ??= isDirect
      ? sumOfTallies(this.#seen.map((matches) => narrowedTally(matches, this.#narrowingOf(matches)!)))
      : tally(this.#counted));
  }

  override countGroups(groups: number, groupOf: (value: Value) => number): number[] {
    return countGroups(this.#counted, groups, groupOf);
  }

  /** How many of the documents have no value at all, or how many groups have such a document. */
  missing(): number {
    const sets = this.#matched.map(({ set, owners }, i): Narrowed => {
      const column = this.#seen[i].columns.column(this.slots[0]);
      const docs = (owners ?? documentsOf(set)).filter((doc) => column.lowestOrdinal(doc) < 0);
      return { set: { column, docs, size: docs.length }, owners: undefined };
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

  #narrowingOf({ columns }: SegmentMatches): Narrowing | undefined {
    return this.#narrowings?.[this.#access.indexOf(columns)];
  }

  /** For each segment that was seen, the documents that count. */
  get #matched(): Narrowed[] {
    return (this.#documents ??= this.#seen.map((matches) => {
      const narrowing = this.#narrowingOf(matches);
      return narrowing ? narrowed(matches, narrowing) : { set: matches.by(this.slots[0]), owners: undefined };
    }));
  }

  get #counted(): readonly CountedSet[] {
    return (this.#sets ??= this.#grouped(this.#matched));
  }

  #grouped(matched: readonly Narrowed[]): readonly CountedSet[] {
    const { groups } = this.#options;
    if (!groups) return matched.map(({ set }) => set);
    const keyed = matched.map(({ set, owners }, i) => {
      const keys = this.#seen[i].columns.column(groups.slot);
      const ordinals = owners?.map((doc) => keys.lowestOrdinal(doc));
      return { ...set, keys: ordinals ? new Column(keys.values, ordinals) : keys };
    });
    return [groups.merge(keyed)];
  }
}
