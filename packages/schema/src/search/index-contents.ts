import { DocumentNotFoundError, foldWord, Query, type DocumentId } from 'xapling/core';
import { enquire, type SearchIndex } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { AnyEntity } from '../model/types.js';
import { readSynonymKey } from '../parse/index.js';

/** What a search for `original` also finds: in one field, or in all if `field` is `undefined`. */
export interface SynonymEntry {
  readonly original: string;
  readonly field: string | undefined;
  readonly synonyms: readonly string[];
}

/** The synonyms of the words that start with `prefix`. */
export function listSynonyms(database: Pick<SearchIndex, 'synonymKeys' | 'synonyms'>, prefix: string): SynonymEntry[] {
  const start = foldWord(prefix);
  return database.synonymKeys().flatMap((key) => {
    const { original, field } = readSynonymKey(key);
    return foldWord(original).startsWith(start) ? [{ original, field, synonyms: database.synonyms(key) }] : [];
  });
}

/** The stored entity. Throws `DocumentNotFoundError`. */
export async function loadEntity(
  database: Pick<SearchIndex, 'name' | 'getStored'>,
  schema: CompiledSchema,
  id: DocumentId,
): Promise<AnyEntity> {
  const [stored] = await database.getStored([id]);
  if (stored) return schema.entity(stored);
  throw new DocumentNotFoundError(database.name, id);
}

/** Whether a document has this id. It reads no stored text. */
export async function hasDocument(database: SearchIndex, id: DocumentId): Promise<boolean> {
  return (await enquire(database, Query.ids([id])).count()) > 0;
}
