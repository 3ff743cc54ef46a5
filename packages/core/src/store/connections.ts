import { InvalidArgumentError } from '../errors.js';
import type { SqlDriver } from '../sql/driver.js';
import {
  hasImpliedSchema,
  inSchema,
  openDriver,
  type OpenOptions,
  type SqlTarget,
  type Target,
} from '../sql/target.js';
import { placeOfIndex } from './default-schema.js';

export type { Target };

/** Which schema of a database. */
export interface SchemaOption {
  /** The PostgreSQL schema, or the MySQL database, for Xapling's tables. A writer creates it if need be. */
  readonly schema?: string | undefined;
}

/** What `Connections.open` needs to know. */
export interface ConnectOptions extends SchemaOption {
  /** Whether a writer is opening. */
  readonly create: boolean;
  /** The index that is being opened, if it is one. */
  readonly name?: string | undefined;
}

/** A driver on one database, in the schema that has an index or is to have it. Release it when done. */
export async function openIndexDriver(
  target: SqlTarget,
  options: OpenOptions & { readonly name: string | undefined; readonly isWriter: boolean },
): Promise<SqlDriver> {
  const driver = await openDriver(target, options);
  return hasImpliedSchema(target) ? placeOfIndex(driver, options) : driver;
}

/** The SQL databases of an index, shared by a writer and its readers. Only those opened here are closed here. */
export class Connections {
  readonly handles: SqlDriver[] = [];
  #users = 1;

  static async open(target: Target, { create, schema, name }: ConnectOptions): Promise<Connections> {
    const places = (Array.isArray(target) ? target : [target]) as readonly SqlTarget[];
    if (places.length === 0 || places.some((place, i) => place !== ':memory:' && places.indexOf(place) < i)) {
      throw new InvalidArgumentError('A list of shards needs at least one database, and each only once.');
    }
    const connections = new Connections();
    try {
      for (const [shard, place] of places.map((each) => inSchema(each, schema)).entries()) {
        const named = (label: string): string => (places.length > 1 ? `Shard ${shard} (${label})` : label);
        connections.handles.push(await openIndexDriver(place, { create, named, name, isWriter: create }));
      }
    } catch (error) {
      await connections.release();
      throw error;
    }
    return connections;
  }

  share(): this {
    this.#users++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.#users === 0) await Promise.all(this.handles.map((driver) => driver.release()));
  }
}
