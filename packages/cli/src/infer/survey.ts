import { InputError } from '../errors.js';
import { isObject } from '../values/objects.js';
import type { ProductRows } from '../input/products.js';
import type { RowReader } from '../input/rows.js';
import { ColumnProfile } from './column-profile.js';

const MAX_COLUMNS = 1000;
/** An object with more keys than this is a map, whose keys are data. */
const MAX_KEYS = 50;
const MAX_DEPTH = 4;

/** What a whole file holds. Reading it all before indexing means that no late value can contradict a decision. */
export class Survey {
  /** By dotted path, in the order of first sight. */
  readonly columns = new Map<string, ColumnProfile>();
  readonly delimiter: string | undefined;
  rows = 0;
  badRows = 0;
  readonly #label: string;

  private constructor(label: string, reader: RowReader) {
    this.#label = label;
    this.delimiter = reader.delimiter;
    for (const name of reader.columns) this.#column(name, 1);
  }

  /** `products` sees every row as well, which saves it a reading of its own. */
  static async of(
    label: string,
    reader: RowReader,
    onProgress: (rows: number) => void,
    products?: ProductRows,
  ): Promise<Survey> {
    const survey = new Survey(label, reader);
    for await (const batch of reader.batches()) {
      for (const { line, record } of batch) {
        if (record) survey.#addRecord(record, line);
        else survey.badRows++;
        if (record) products?.observe(record);
      }
      onProgress(survey.rows);
    }
    return survey;
  }

  #column(path: string, line: number): ColumnProfile {
    let column = this.columns.get(path);
    if (column) return column;
    if (this.columns.size === MAX_COLUMNS) {
      throw new InputError(
        `${this.#label}, line ${line}: there are more than ${MAX_COLUMNS} different columns or keys. ` +
          'Records are rows, or objects in an array or on lines of their own, that share their keys.',
      );
    }
    this.columns.set(path, (column = new ColumnProfile(path)));
    return column;
  }

  #addRecord(record: Readonly<Record<string, unknown>>, line: number): void {
    this.rows++;
    for (const key of Object.keys(record)) {
      if (key === '' || key.includes('\0')) continue;
      const column = this.#column(key, line);
      const value = record[key];
      if (this.delimiter !== undefined && typeof value === 'string') column.addCell(value, line);
      else this.#add(column, value, line, 1);
    }
  }

  #add(column: ColumnProfile, value: unknown, line: number, depth: number): void {
    if (value === null || column.isIrregular) return;
    if (Array.isArray(value)) {
      column.isList = true;
      if (column.addVector(value, line)) return;
      column.isIrregular = value.some(Array.isArray);
      for (const item of value) this.#add(column, item, line, depth);
    } else if (isObject(value)) {
      column.addPlace(value);
      for (const key of Object.keys(value)) {
        column.keys.add(key);
        column.isIrregular = depth === MAX_DEPTH || column.keys.size > MAX_KEYS || /^$|[.\0]/.test(key);
        if (column.isIrregular || (column.isIrregular = this.columns.size > MAX_COLUMNS / 2)) return;
        const child = this.#column(`${column.path}.${key}`, line);
        child.isList ||= column.isList;
        this.#add(child, value[key], line, depth + 1);
      }
    } else column.add(value as string | number | boolean, line);
  }
}
