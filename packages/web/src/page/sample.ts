import type { SearchConnection } from 'xapling';
import type { Attribute } from '../instantsearch/attributes.js';
import { valuesAt } from './values-at.js';

/** What some documents of an index hold in one field. */
export interface FieldSample {
  /** The values of each document. */
  readonly rows: readonly (readonly unknown[])[];
  readonly values: readonly unknown[];
  /** Whether no document of the whole index has another value than the one that was seen. */
  readonly isConstant: boolean;
}

/** The samples of an index's stored fields, by name. */
export type Sample = ReadonlyMap<string, FieldSample>;

/** Documents are taken in a few runs, since an export is often sorted. Runs start no deeper than a search is quick. */
const RUNS = 4;
const RUN_LENGTH = 50;
const DEEPEST = 20_000;
/** One value on fewer documents than this, where the others have none, may be chance. */
const FEW = 5;
const REFRESH_MS = 60_000;

async function isConstant(conn: SearchConnection, attribute: Attribute, values: readonly unknown[]): Promise<boolean> {
  const total = await conn.getDoccount();
  if (total < 2 || new Set(values.map(String)).size !== 1 || typeof values[0] === 'object') return false;
  if (!attribute.filterable) return values.length >= Math.min(FEW, total);
  const same = await conn.count(conn.queryField(attribute.field, values[0] as string, { exact: true }));
  if (same === total) return true;
  // A flag that only some documents have still tells them from the rest.
  if (same < FEW || attribute.type !== 'string' || !attribute.isFacet) return false;
  return (await conn.searchFacet(conn.queryAll(), attribute.field, '', { limit: 2 })).length === 1;
}

async function readSample(conn: SearchConnection, attributes: readonly Attribute[]): Promise<Sample> {
  const stored = attributes.filter((attribute) => attribute.stored);
  const select = stored.map(({ field }) => field);
  const total = await conn.getDoccount();
  const step = Math.max(RUN_LENGTH, Math.floor(Math.min(total, DEEPEST) / RUNS));
  const entities: object[] = [];
  for (let offset = 0; offset < Math.min(total, RUNS * step); offset += step) {
    const { hits } = await conn.search(conn.queryAll(), { offset, limit: RUN_LENGTH, select });
    entities.push(...hits.map(({ entity }) => entity));
  }
  const sample = new Map<string, FieldSample>();
  for (const attribute of entities.length > 0 ? stored : []) {
    const rows = entities.map((entity) => valuesAt(entity, attribute.name));
    const values = rows.flat();
    sample.set(attribute.name, { rows, values, isConstant: await isConstant(conn, attribute, values) });
  }
  return sample;
}

/** Keeps a sample of an index, and takes a new one when the index has changed: at once while it is small. */
export class Sampler {
  readonly #conn: SearchConnection;
  #last: { revision: number; time: number; schema: string; isFull: boolean; sample: Promise<Sample> } | undefined;

  constructor(conn: SearchConnection) {
    this.#conn = conn;
  }

  async of(attributes: readonly Attribute[]): Promise<Sample> {
    const conn = this.#conn;
    const isFull = (await conn.getDoccount()) >= RUNS * RUN_LENGTH;
    const [last, time, schema] = [this.#last, Date.now(), JSON.stringify(attributes)];
    const isRecent = last?.revision === conn.revision || (last?.isFull && time - last.time < REFRESH_MS);
    if (last?.schema === schema && isRecent) return last.sample;
    const sample = readSample(conn, attributes);
    this.#last = { revision: conn.revision, time, schema, isFull, sample };
    sample.catch(() => (this.#last = undefined));
    return sample;
  }
}
