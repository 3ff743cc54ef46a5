import { Database, databases } from '../reader/database.js';
import { IndexLink, indexName } from '../database/index-link.js';
import { Connections, type SchemaOption, type Target } from '../store/connections.js';
import { linkOfWriter, WritableDatabase } from '../write/writable-database.js';

/** Where to find an index: a target, or an open reader or writer, which lends its connections and its name. */
export type IndexPlace = Target | Database | WritableDatabase;

/** Which of a database's indexes. */
export interface IndexNameOptions extends SchemaOption {
  /** The default is the name of an open reader or writer, and otherwise `'default'`. */
  readonly name?: string | undefined;
}

const CACHE_SIZE = 64 * 1024 * 1024;

function lender(place: IndexPlace): IndexLink | undefined {
  if (place instanceof WritableDatabase) return linkOfWriter(place);
  if (!(place instanceof Database)) return undefined;
  void databases.sourceOf(place).snapshot; // throws if it is closed
  return databases.sourceOf(place).link;
}

/** The name that a place gives its index, if any. */
export function nameAt(place: IndexPlace): string | undefined {
  return lender(place)?.name;
}

/** A link with an empty cache of its own, so that all it reads comes from the database. Release its connections. */
export async function linkTo(place: IndexPlace, options: IndexNameOptions & { create?: boolean }): Promise<IndexLink> {
  const open = lender(place);
  const name = indexName(options.name ?? open?.name);
  const connections =
    open?.connections.share() ??
    (await Connections.open(place as Target, { create: options.create === true, schema: options.schema, name }));
  return new IndexLink(connections, name, CACHE_SIZE);
}

export async function withLink<T>(
  place: IndexPlace,
  options: IndexNameOptions & { create?: boolean },
  work: (link: IndexLink) => Promise<T>,
): Promise<T> {
  const link = await linkTo(place, options);
  try {
    return await work(link);
  } finally {
    await link.connections.release();
  }
}
