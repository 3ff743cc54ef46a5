import { onTestFinished, vi } from 'vitest';
import { defineSchema, TableSync, type Model } from 'xapling';
import { applicationDb, rawSql } from '../storage/databases.js';

export const note = defineSchema({ name: 'note', fields: { text: { INDEX_FREETEXT: true } } });
export const NOTE_TABLE = 'create table note (id integer primary key, text text)';

/** An application on a new database, in which these statements have run. */
export async function createApplication(newTarget: () => Promise<string>, ...statements: string[]) {
  const target = await newTarget();
  const db = applicationDb(target);
  const run = async (...texts: string[]) => {
    for (const text of texts) await rawSql(target, text);
  };
  await run(...statements);
  const errors: Error[] = [];
  /** Opens a sync, of the table of notes unless told otherwise, and drains it. */
  const open = async (options: object = {}, model: Model<object> = note, on: object | string = db) => {
    const all = { table: 'note', onError: (error: Error) => void errors.push(error), ...options };
    const sync = await TableSync.open(on as typeof db, model, all);
    onTestFinished(() => sync.close());
    await sync.drain();
    return sync;
  };
  return { target, db, run, open, errors };
}

/** The process warnings of the running test, which are kept from the console. */
export function collectWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((warning) => void warnings.push(String(warning)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
