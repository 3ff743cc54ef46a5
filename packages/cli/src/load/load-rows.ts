import { DuplicateIdError, ValidationError, type DocumentId } from 'xapling';
import { InputError } from '../errors.js';
import { isObject } from '../values/objects.js';
import type { Row, RowReader } from '../input/rows.js';
import { counted, quoted } from '../values/printable.js';
import { BadRow, type EntityReader } from './entity-reader.js';

/** The flags that say what becomes of rows that cannot be indexed. */
export interface RowOptions {
  readonly skipBadRows?: boolean;
  readonly keepLast?: boolean;
}

/** One pass from the rows of a file to wherever entities go. */
export interface Load {
  readonly label: string;
  readonly rows: RowReader;
  readonly entities: EntityReader;
  /** The field that every row must have an id in, unless the rows are to be numbered. */
  readonly id: string | undefined;
  /** Absent if the rows are only to be checked. */
  readonly write: ((entity: object) => Promise<unknown>) | undefined;
  readonly report: (problem: string) => void;
  readonly onProgress: (rows: number) => void;
}

/** How many ids are remembered with their lines. It bounds memory. */
const MAX_IDS = 1_000_000;
/** How many bad rows are listed before a run that is going to fail stops. */
const MAX_REPORTS = 10;

function repeated(id: unknown, where: string): BadRow {
  return new BadRow(
    `the id ${quoted(id)} is also ${where}. Pass --keep-last to keep the later row, or choose another --id.`,
  );
}

/** Reads every row, and throws at the end if any was bad, unless those are to be skipped. */
export async function loadRows(load: Load, options: RowOptions): Promise<{ rows: number; skipped: number }> {
  const { label, entities } = load;
  const idKeys = load.id?.split('.');
  const lines = new Map<DocumentId, number>();
  let rows = 0;
  let skipped = 0;

  async function take({ line, record, problem }: Row): Promise<void> {
    if (!record) throw new BadRow(problem);
    const entity = entities.read(record, line);
    const id = idKeys?.reduce<unknown>(
      (owner, key) => (isObject(owner) ? owner[key] : undefined),
      entity,
    ) as DocumentId;
    if (idKeys && (id === undefined || id === ''))
      throw new BadRow(`there is no ${load.id}, which every row needs as its id.`);
    if (lines.has(id)) throw repeated(id, `on line ${lines.get(id)}`);
    // After a bad row nothing will be committed, so the rest are only checked.
    if (skipped === 0 || options.skipBadRows) await load.write?.(entity);
    if (idKeys && !options.keepLast && lines.size < MAX_IDS) lines.set(id, line);
  }

  const failure = (count: string): InputError =>
    new InputError(`${label} has ${count}, so nothing was indexed. Mend the file, or pass --skip-bad-rows.`);
  for await (const batch of load.rows.batches()) {
    for (const row of batch) {
      try {
        await take(row);
        rows++;
      } catch (thrown) {
        const error = thrown instanceof DuplicateIdError ? repeated(thrown.ids[0], 'on an earlier line') : thrown;
        if (!(error instanceof BadRow || error instanceof ValidationError)) throw error;
        if (skipped++ === MAX_REPORTS && !options.skipBadRows) throw failure(`more than ${MAX_REPORTS} bad rows`);
        load.report(`${label}, line ${row.line}: ${error.message}`);
      }
    }
    load.onProgress(rows);
  }
  if (skipped > 0 && !options.skipBadRows) throw failure(counted(skipped, 'bad row'));
  if (rows === 0) throw new InputError(`${label} has no rows that can be indexed.`);
  return { rows, skipped };
}
