import type { Tally, Value } from 'xapling/core';
import { ALL, allOf, anyOf, type Clause } from '../compile/clauses.js';
import type { Compiler } from '../compile/compiler.js';
import { caseMatches } from '../compile/elements.js';
import { script } from '../compile/scripts.js';
import { ID, type SlotField } from '../mapping/fields.js';
import { fromFieldValue } from '../mapping/source.js';
import type { Aggregate, Answer } from './answer.js';
import { allBuckets, bucketsIn, firstTry, FIRST_TRY, type Bucket, type Grouping } from './buckets.js';
import { tallyOf, type Counts, type BucketRow, type ServerSpy } from './server-spy.js';
import type { View } from './view.js';

/** One answer may have 65,535 buckets in all. */
const MOST_BUCKETS = 60_000;

/** What one spy counts. */
interface Wanted {
  readonly spy: ServerSpy;
  readonly field: SlotField | undefined;
  /** The documents that it sees, among the matches. */
  readonly seen: Clause;
  /** Where its values are read. No document is in two of them. */
  readonly places: readonly Omit<Grouping, 'by'>[];
}

/** Reads all the buckets of a grouping among the matches. */
export type ReadAll = (grouping: Grouping) => Promise<Bucket[]>;

function valueRows(buckets: readonly Bucket[]): BucketRow[] {
  return buckets.map(({ keys, count }) => ({ values: [fromFieldValue(keys[0])], count }));
}

/** Buckets by a row's key and a value, as rows. Unless the key names a set of values, a row is one document or group. */
function keyedRows(buckets: readonly Bucket[], isSet: boolean): BucketRow[] {
  const rows = new Map<Value, { values: Value[]; count: number }>();
  for (const { keys, count } of buckets) {
    const row = rows.get(keys[0]) ?? rows.set(keys[0], { values: [], count: isSet ? count : 1 }).get(keys[0])!;
    const value = fromFieldValue(keys[1]);
    if (!row.values.includes(value)) row.values.push(value);
  }
  return [...rows.values()];
}

/** The aggregations of one search, which count for its spies and find the sizes of its groups. */
export class Counting {
  readonly #view: View;
  readonly #wanted: Wanted[] = [];
  /** For each clause that narrows the matches, the aggregations under it. Both are listed by their JSON. */
  readonly #asked = new Map<string, { among: Clause; parts: Map<string, (size: number) => object> }>();
  readonly #wholeTallies = new Map<string, Promise<Tally>>();
  #answer: Answer['aggregations'] = {};

  constructor(view: View) {
    this.#view = view;
  }

  /** Counts for a spy among the matches that `among` lets through. */
  add(spy: ServerSpy, among: Clause, compiler: Compiler): void {
    const field = compiler.fields.slot(spy.slots[0]);
    const nested = spy.options.elements && compiler.nested(spy.options.elements);
    const seen = nested ? allOf([among, anyOf(nested.cases.map((one) => caseMatches(one, nested.path)))]) : among;
    const places = nested?.cases.map(({ document, element }) => ({
      among: allOf([among, document]),
      elements: { path: nested.path, clause: element },
    })) ?? [{ among }];
    this.#wanted.push({ spy, field, seen, places });
    if (spy.options.groups) return;
    this.askCount(seen, field ? { exists: { field: field.name } } : ALL);
    if (field) for (const place of places) this.askBuckets(this.#grouping(place, field.name));
  }

  askCount(among: Clause, clause: Clause): void {
    this.#ask(among, clause, () => ({ filter: clause }));
  }

  askBuckets(grouping: Grouping): void {
    this.#ask(grouping.among, grouping, (size) => firstTry(grouping, size));
  }

  /** The `aggs` of the request. */
  aggregations(): object | undefined {
    if (this.#asked.size === 0) return undefined;
    const lists = [...this.#asked.values()].reduce((sum, { parts }) => sum + parts.size, 0);
    const size = Math.min(FIRST_TRY, Math.floor(MOST_BUCKETS / lists));
    const entries = [...this.#asked.values()].flatMap(({ among, parts }, i): [string, object][] => {
      const own = [...parts.values()].map((make, j): [string, object] => [`a${i}_${j}`, make(size)]);
      // Directly under the query, the server has quicker ways to count.
      return among === ALL ? own : [[`a${i}`, { filter: among, aggs: Object.fromEntries(own) }]];
    });
    return Object.fromEntries(entries);
  }

  /** The buckets that `askBuckets` asked for, or `undefined` if they did not fit in the answer. */
  buckets(grouping: Grouping): Bucket[] | undefined {
    return bucketsIn(grouping, this.#found(grouping.among, grouping));
  }

  /** Gives the spies their counts, from the answer and, where that does not have them all, from more requests. */
  async fill({ aggregations }: Answer, readAll: ReadAll): Promise<void> {
    this.#answer = aggregations;
    const known = new Map<string, Promise<Bucket[]>>();
    const once: ReadAll = (grouping) => {
      const key = JSON.stringify(grouping);
      return known.get(key) ?? known.set(key, readAll(grouping)).get(key)!;
    };
    await Promise.all(
      this.#wanted.map(async (wanted) => {
        const [counts, everywhere] = await Promise.all([
          wanted.spy.options.groups ? this.#countGroups(wanted, once) : this.#countDocuments(wanted, once),
          this.#everywhere(wanted.spy),
        ]);
        wanted.spy.counts = { ...counts, everywhere };
      }),
    );
  }

  async #countDocuments({ field, seen, places }: Wanted, readAll: ReadAll): Promise<Omit<Counts, 'everywhere'>> {
    const total = this.#found(seen, ALL)!.doc_count;
    if (!field) return { total, missing: total, rows: [] };
    const having = this.#found(seen, { exists: { field: field.name } })!.doc_count;
    const lists = places
      .map((place) => this.#grouping(place, field.name))
      .map(async (one) => this.buckets(one) ?? readAll(one));
    let rows = valueRows((await Promise.all(lists)).flat());
    const isOfElements = places.some(({ elements }) => elements);
    const hasSeveral = isOfElements || rows.reduce((sum, { count }) => sum + count, 0) > having;
    // A document counts once in a range, however many of its values lie there, so it matters which values go together.
    if (hasSeveral && field.holds !== 'strings') {
      const paired = places.map((place) => {
        const { by } = this.#grouping(place, ID, field.name);
        return readAll({
          ...place,
          by: isOfElements ? by : [{ script: script('valueSet', { field: field.name }) }, by[1]],
        });
      });
      rows = keyedRows((await Promise.all(paired)).flat(), !isOfElements);
    }
    return { total, missing: total - having, rows };
  }

  async #countGroups({ spy, field, seen, places }: Wanted, readAll: ReadAll): Promise<Omit<Counts, 'everywhere'>> {
    const { group } = this.#view.fields.slot(spy.options.groups!.slot)!;
    const lacking = field ? allOf([seen], [{ exists: { field: field.name } }]) : seen;
    const [all, missing, ...pairs] = await Promise.all([
      ...[seen, lacking].map((among) => readAll({ among, by: [{ field: group }] })),
      ...(field ? places.map((place) => readAll(this.#grouping(place, group, field.name))) : []),
    ]);
    return { total: all.length, missing: missing.length, rows: keyedRows(pairs.flat(), false) };
  }

  async #everywhere({ options }: ServerSpy): Promise<Map<string, Tally>> {
    const tallies = new Map<string, Tally>();
    for (const slot of options.slots ?? []) {
      const name = String(slot);
      if (!this.#wholeTallies.has(name)) this.#wholeTallies.set(name, this.#tallyAll(name));
      tallies.set(name, await this.#wholeTallies.get(name)!);
    }
    return tallies;
  }

  /** A request with no hits is one that the server remembers until the index changes. */
  async #tallyAll(slot: string): Promise<Tally> {
    const field = this.#view.fields.slot(slot);
    return tallyOf(
      valueRows(field ? await allBuckets(this.#view, ALL, { among: ALL, by: [{ field: field.name }] }) : []),
    );
  }

  #grouping(place: Omit<Grouping, 'by'>, ...names: string[]): Grouping {
    const start = place.elements ? `${place.elements.path}.` : '';
    return { ...place, by: names.map((name) => ({ field: start + name })) };
  }

  #ask(among: Clause, subject: object, make: (size: number) => object): void {
    const key = JSON.stringify(among);
    if (!this.#asked.has(key))
      this.#asked.set(key, { among, parts: new Map([[JSON.stringify(ALL), (): object => ({ filter: ALL })]]) });
    this.#asked.get(key)!.parts.set(JSON.stringify(subject), make);
  }

  #found(among: Clause, subject: object): Aggregate | undefined {
    const key = JSON.stringify(among);
    const i = [...this.#asked.keys()].indexOf(key);
    const j = [...this.#asked.get(key)!.parts.keys()].indexOf(JSON.stringify(subject));
    const parent = among === ALL ? this.#answer : (this.#answer[`a${i}`] as unknown as Answer['aggregations']);
    return parent[`a${i}_${j}`];
  }
}
