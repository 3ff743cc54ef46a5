import { IndexNotFoundError, listIndexes, SearchConnection, type SchemaDefinition, type Target } from 'xapling';

/** The metadata key under which `index` remembers what it decided, for the next run. */
export const HISTORY_KEY = 'xapling-cli.index';

/** What an earlier run of `index` decided. */
export interface History {
  /** Whether the schema was inferred. If not, someone chose it, and columns that it leaves out stay out. */
  readonly inferred?: boolean;
  /** The version of the rules that its file was read by. A history without one is of version 1. */
  readonly rules?: number;
  readonly separators?: readonly (readonly [field: string, separator: string])[];
}

/** An index that is there before the run begins. */
export interface ExistingIndex {
  readonly schema: SchemaDefinition & { readonly id: string };
  readonly documents: number;
  /** The type of its first id, if it has documents. */
  readonly idType: string | undefined;
  readonly history: History;
}

/** The names of the indexes in a database, which need not exist. */
export async function indexNames(target: Target): Promise<string[]> {
  try {
    return await listIndexes(target);
  } catch (error) {
    if (error instanceof IndexNotFoundError) return [];
    throw error;
  }
}

export async function readExistingIndex(target: Target, name: string): Promise<ExistingIndex> {
  const conn = await SearchConnection.open(target, { name });
  try {
    let idType: string | undefined;
    for await (const id of conn.iterIds()) {
      idType = typeof id;
      break;
    }
    const recorded = await conn.getMetadata(HISTORY_KEY);
    const history: History = recorded ? { rules: 1, ...JSON.parse(recorded) } : {};
    return { schema: conn.schema, documents: await conn.getDoccount(), idType, history };
  } finally {
    await conn.close();
  }
}
