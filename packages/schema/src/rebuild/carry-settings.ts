import type { Database, WriteBatch } from 'xapling/core';
import type { DocumentBatch, UncountedView } from 'xapling/core/internal';
import { RULE_PREFIX } from '../model/rules.js';

/** Keys such as the schema's describe one index, and are not carried to another. */
const RESERVED = 'xapling.';

/** Gives the index of `batch` the metadata, rules and synonyms of `live`, and no others. */
export async function carryMaps(live: UncountedView, batch: DocumentBatch): Promise<void> {
  const side = await batch.view('uncounted');
  for (const key of new Set([...live.metadataKeys(), ...side.metadataKeys()])) {
    const value = live.getMetadata(key);
    const isCarried = !key.startsWith(RESERVED) || key.startsWith(RULE_PREFIX);
    if (isCarried && value !== side.getMetadata(key)) await batch.setMetadata(key, value ?? '');
  }
  for (const key of new Set([...live.synonymKeys(), ...side.synonymKeys()])) {
    const synonyms = live.synonyms(key);
    if (JSON.stringify(synonyms) === JSON.stringify(side.synonyms(key))) continue;
    await batch.clearSynonyms(key);
    for (const synonym of synonyms) await batch.addSynonym(key, synonym);
  }
}

/** `carryMaps`, and the same for the spellings that an index in SQL may have. */
export async function carrySettings(live: Database, batch: WriteBatch): Promise<void> {
  const side = await batch.view();
  const spellings = new Map((await live.spellings()).map(({ word, frequency }) => [word, frequency]));
  for (const { word, frequency } of await side.spellings()) spellings.set(word, (spellings.get(word) ?? 0) - frequency);
  await carryMaps(live, batch);
  for (const [word, lacking] of spellings) {
    if (lacking > 0) await batch.addSpelling(word, lacking);
    else if (lacking < 0) await batch.removeSpelling(word, -lacking);
  }
}
