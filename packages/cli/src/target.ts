import {
  IndexNotFoundError,
  listIndexes,
  SearchConnection,
  UnknownFieldError,
  type SearchConnectionOptions,
} from 'xapling';
import { isOpenSearchTarget } from 'xapling/core/internal';
import { UsageError } from './errors.js';
import { matchName } from './values/column-names.js';

/** The flags that every command has. */
export interface TargetOptions {
  /** One database, or one for each shard. */
  readonly db: readonly string[];
  readonly name?: string;
  readonly json?: boolean;
}

export function targetOf(places: readonly string[]): string | readonly string[] {
  return places.length === 1 ? places[0] : places;
}

export function isOnOpenSearch(places: string | readonly string[]): boolean {
  return isOpenSearchTarget(places);
}

export function isFilePath(place: string): boolean {
  return place !== '' && place !== ':memory:' && !/^[a-z][a-z\d+]+:\/\//i.test(place);
}

/** The databases as messages name them, without a URL's password. */
export function describeTarget(places: readonly string[]): string {
  return places
    .map((place) => (isFilePath(place) ? place : place.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '')))
    .join(', ');
}

export function severalIndexes(places: readonly string[], names: readonly string[]): UsageError {
  return new UsageError(
    `${describeTarget(places)} holds several indexes: ${names.join(', ')}. Choose one with --name.`,
  );
}

/** The name of the index that a command works on, which must exist. */
export async function indexName({ db, name }: TargetOptions): Promise<string> {
  const names = await listIndexes(targetOf(db));
  if (name === undefined ? names.length === 1 : names.includes(name)) return name ?? names[0];
  if (names.length === 0)
    throw new IndexNotFoundError(`${describeTarget(db)} holds no index. Make one with "xapling index".`);
  if (name === undefined) throw severalIndexes(db, names);
  throw new IndexNotFoundError(`${describeTarget(db)} has no index "${name}". It has: ${names.join(', ')}.`);
}

/** Runs `work` on a connection to the index, and closes it. */
export async function withConnection<Result>(
  options: TargetOptions,
  work: (conn: SearchConnection) => Promise<Result>,
  settings?: SearchConnectionOptions,
): Promise<Result> {
  const conn = await SearchConnection.open(targetOf(options.db), { ...settings, name: await indexName(options) });
  try {
    return await work(conn);
  } finally {
    await conn.close();
  }
}

/** The field that the user means, in whatever letter case. */
export function fieldNamed(conn: SearchConnection, given: string): string {
  const { id, fields } = conn.schema;
  const names = [...new Set([id, ...Object.keys(fields)])];
  const name = matchName(given, names);
  if (name === undefined) throw new UnknownFieldError(conn.name, given, names);
  return name;
}
