import { createHash } from 'node:crypto';
import { Database, Document, Enquire, Query, type DocumentId, type Target, type WriteBatch } from 'xapling/core';

/** A document whose words are its terms and whose text is its data. */
export function note(text: string): Document {
  const words = text.split(' ');
  const document = new Document().addWords({ prefix: '', words, positions: words.map((_, i) => i + 1), wdf: 1 });
  return Object.assign(document, { data: text });
}

/** Text that hardly compresses, the same for the same seed. */
export function noise(seed: string, bytes: number): string {
  return createHash('shake256', { outputLength: bytes }).update(seed).digest('base64');
}

/** A document that takes about `bytes` in the index. */
export function bulky(seed: string, bytes: number): Document {
  return Object.assign(note('bulky'), { data: noise(seed, bytes) });
}

/** A memory budget under which `addBulk` spills, and so leaves pending pages in the database. */
export const SPILLING = { memoryBudget: 6e6 };

export async function addBulk(batch: WriteBatch): Promise<void> {
  for (const id of ['x', 'y', 'z']) await batch.replaceDocument(id, bulky(id, 1.2e6));
}

export async function put(batch: WriteBatch, notes: Record<string, string>): Promise<void> {
  for (const [id, text] of Object.entries(notes)) await batch.replaceDocument(id, note(text));
}

/** Adds 1 to the number in a note, which shows a change that is lost or made twice. */
export function increment(batch: WriteBatch, id: DocumentId): Promise<void> {
  return batch.modifyDocument(id, ({ data }) => note(String(Number(data) + 1)));
}

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export async function idsMatching(db: Database, query: Query | string): Promise<DocumentId[]> {
  const mset = await new Enquire(db, typeof query === 'string' ? Query.term(query) : query).getMSet(0, Infinity);
  return mset.items.map(({ id }) => id).sort();
}

/** Each document's data by id, from a reader or from the newest revision of a target. */
export async function contents(from: Database | Target, name?: string): Promise<Record<string, string | undefined>> {
  if (!(from instanceof Database)) {
    await using db = await Database.open(from, { name });
    return await contents(db);
  }
  const ids = await all(from.ids());
  if (new Set(ids).size < ids.length) throw new Error(`An id is live twice: ${ids.join()}`);
  const stored = await from.getStored(ids);
  return Object.fromEntries(ids.map((id, i) => [id, stored[i]?.data]));
}
