import { Document, Enquire, Query, ValueCountMatchSpy, WritableDatabase, type Value } from 'xapling/core';

/** Indexes each column in a slot, one entry to a document, and returns a spy for each that has seen every document. */
export async function spiesOn(
  columns: readonly (readonly (Value | readonly Value[])[])[],
): Promise<ValueCountMatchSpy[]> {
  await using writer = await WritableDatabase.open(':memory:');
  for (let row = 0; columns.some((column) => row < column.length); row++) {
    const document = new Document().addTerm('any');
    columns.forEach((column, slot) => document.setValue(slot, column[row] ?? []));
    await writer.addDocument(document);
  }
  await writer.commit();
  await using database = await writer.reader();
  const spies = columns.map((_, slot) => new ValueCountMatchSpy(slot));
  await new Enquire(database, Query.matchAll(), { spies }).getMSet(0, 0);
  return spies;
}
