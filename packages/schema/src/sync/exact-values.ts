import { types } from 'node:util';
import { sql, textOf, type SqlDriver, type SqlText, type Statement } from 'xapling/core/internal';
import type { AnyEntity } from '../model/types.js';
import type { ResultColumn, ResultShape } from './dialects/sync-dialect.js';
import { matchName } from './loose-name.js';
import { KEY_ALIAS } from './row-reader.js';

// Drivers misread some types: a date or time without a zone comes in this machine's zone, and an array of enums as one
// string. Such columns are read again as JSON. `map` still gets the driver's values, and those that it passes on are
// exchanged afterwards.

/** A date or time as the database has it, in ISO 8601. */
export class SqlTime {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The exact values of one row. */
export class ExactValues {
  /** A `Date` is known by its identity, with the time that it had, since `map` may change it. */
  readonly #times = new Map<Date, readonly [number, SqlTime]>();
  readonly #lists = new Map<string, { readonly text: string; readonly list: unknown }>();

  /** Notes the exact value of what the driver gave for a property. */
  add(property: string, given: unknown, exact: unknown): void {
    if (types.isDate(given) && typeof exact === 'string') this.#times.set(given, [+given, new SqlTime(exact)]);
    else if (typeof given === 'string' && Array.isArray(exact)) this.#lists.set(property, { text: given, list: exact });
    else if (Array.isArray(given) && Array.isArray(exact)) given.forEach((item, i) => this.add('', item, exact[i]));
  }

  /** What a `Date` stands for, or the value itself. */
  time(value: unknown): unknown {
    const known = this.#times.get(value as Date);
    return known && known[0] === +(value as Date) ? known[1] : value;
  }

  /** The array that a string stands for, or the value itself. `row` tells it from a text column that reads the same. */
  list(property: string, value: unknown, row: AnyEntity): unknown {
    if (typeof value !== 'string' || this.#lists.size === 0) return value;
    const column = matchName(property, Object.keys(row));
    const lists = column !== undefined && row[column] === value ? [this.#lists.get(column)] : [...this.#lists.values()];
    return lists.find((each) => each?.text === value)?.list ?? value;
  }
}

function isMisread({ misread }: ResultColumn, value: unknown): boolean {
  if (misread === 'asText') return typeof value === 'string';
  return misread === 'always' || (misread === 'asDate' && types.isDate(value));
}

/** Under a `DateStyle` other than ISO, the driver gives `null` for every date. */
function recovered(given: unknown, exact: unknown): unknown {
  if (Array.isArray(given) && Array.isArray(exact)) return given.map((item, i) => recovered(item, exact[i]));
  const date = given === null && typeof exact === 'string' ? new Date(exact) : undefined;
  return date && !Number.isNaN(+date) ? date : given;
}

/** Reads again those columns of `query` that the driver has misread in `rows`, which go by their encoded keys. */
export async function readExactValues(
  db: SqlDriver,
  { columns, alias }: ResultShape,
  query: Statement,
  rows: ReadonlyMap<string, AnyEntity>,
): Promise<Map<string, ExactValues>> {
  const all = [...rows.values()];
  const properties = Object.keys(all[0] ?? {});
  // Of two columns with one name, the row has the last.
  const wanted = [...new Map(columns.map((column) => [column.name, column])).values()].flatMap((column) => {
    const property = column.misread && matchName(column.name, properties);
    return property && all.some((row) => isMisread(column, row[property])) ? { property, json: column.json } : [];
  });
  const found = new Map<string, ExactValues>();
  if (wanted.length === 0) return found;
  const key = columns.find(({ name }) => name === KEY_ALIAS)?.reference;
  const values = wanted.map(({ json }, i) => sql`${json} as ${sql.raw(`v${i}`)}`);
  const again = await db.query<Record<string, SqlText | null>>(
    sql`select ${key} as encoded, ${sql.join(values)} from (${query}) as ${alias}`,
  );
  for (const { encoded, ...texts } of again) {
    const [row, exact] = [rows.get(textOf(encoded ?? '')), new ExactValues()];
    if (!row) continue;
    for (const [i, { property }] of wanted.entries()) {
      const value: unknown = JSON.parse(textOf(texts[`v${i}`] ?? 'null'));
      row[property] = recovered(row[property], value);
      exact.add(property, row[property], value);
    }
    found.set(textOf(encoded ?? ''), exact);
  }
  return found;
}
