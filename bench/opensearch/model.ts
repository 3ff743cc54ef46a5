import { defineSchema } from 'xapling';

/** The `schema` option of all the benchmark's indexes. */
export const NAMESPACE = 'xapling-bench';

/** The model of the plain corpora, as on our own engine: positions, a facet and a sort key, and only the id stored. */
export const PLAIN = defineSchema({
  name: 'plain',
  id: 'id',
  fields: {
    text: { INDEX_FREETEXT: true, store: false },
    section: { FACET: true, store: false },
    size: { type: 'number', SORTABLE: true, store: false },
  },
});
