import type { DocumentId } from 'xapling/core';
import type { Difference } from './row-documents.js';
import { checkVisible } from './table-guard.js';
import type { DriftReport } from './types.js';
import type { Worker } from './worker.js';

const MOST_IDS = 1000;
/** A row that changes while it is compared differs for a moment, so a difference has to be seen this many times. */
const SIGHTINGS = 3;

/** Compares every row with its document, and every document with the table, a batch at a time. */
export async function checkDrift(worker: Worker, { repair }: { readonly repair?: boolean }): Promise<DriftReport> {
  const { db, binding, rows, documents, writer, batchSize } = worker.parts;
  const none = (): { count: number; ids: DocumentId[] } => ({ count: 0, ids: [] });
  const found = { missing: none(), stale: none(), extra: none(), invalid: none() };
  const note = (kind: keyof typeof found, id: DocumentId): void => {
    if (found[kind].count++ < MOST_IDS) found[kind].ids.push(id);
  };
  await checkVisible(db, binding);
  await worker.drain();
  const index = await writer.openReader();

  const examine = async (ids: readonly DocumentId[], { areRows }: { areRows: boolean }): Promise<void> => {
    let suspects = ids;
    let differences: Difference[] = [];
    for (let sighting = 0; sighting < SIGHTINGS && suspects.length > 0; sighting++) {
      const wanted = await documents.load(suspects);
      if (sighting > 0) await worker.drain();
      else if (areRows) for (const { id, error } of wanted) if (error) note('invalid', id);
      await index.reopen();
      const all = await documents.compare(index, wanted);
      suspects = suspects.filter((_, i) => all[i]);
      differences = all.filter(Boolean);
    }
    suspects.forEach((id, i) => note(differences[i]!, id));
    if (repair && suspects.length > 0) await worker.refresh(suspects);
  };

  try {
    let count = 0;
    for (
      let keys: string[] = [];
      (keys = await rows.keysAfter(keys.at(-1), batchSize)).length > 0;
      count += keys.length
    ) {
      await examine([...new Set(keys.map((key) => rows.idOf(key)))], { areRows: true });
    }
    const ids: DocumentId[] = [];
    const examineIds = async (): Promise<void> => examine(await rows.absent(ids.splice(0)), { areRows: false });
    for await (const id of index.ids()) if (ids.push(id) === batchSize) await examineIds();
    await examineIds();
    return { ok: found.missing.count + found.stale.count + found.extra.count === 0, rows: count, ...found };
  } finally {
    await index.close();
  }
}
