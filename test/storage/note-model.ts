import { defineSchema } from 'xapling';

/** Odd generations stem their text, so a search shows which of the two a document was indexed under. */
export function noteModel(generation: number) {
  return defineSchema({
    name: 'note',
    id: 'id',
    fields: { text: { INDEX_FREETEXT: generation % 2 === 1 ? { language: 'en' } : true } },
  });
}
