/** Tells the user of something that was decided for them. */
export type Notify = (note: string) => void;

/** The flags that say how a file is laid out. Each is worked out from the file if it is not given. */
export interface ReadOptions {
  readonly format?: 'csv' | 'tsv' | 'json' | 'jsonl';
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly headerLine?: number;
  readonly columns?: readonly string[];
  /** `false` makes a quotation mark an ordinary character. */
  readonly quotes?: boolean;
  readonly shortRows?: boolean;
  readonly records?: string;
}

/** One record of a file, or why it cannot be read. `line` is where it starts. */
export type Row =
  | { readonly line: number; readonly record: Readonly<Record<string, unknown>>; readonly problem?: undefined }
  | { readonly line: number; readonly record?: undefined; readonly problem: string };

/** A file whose layout is known. */
export interface RowReader {
  /** What separates the cells of a table, in which every value is text. JSON has none. */
  readonly delimiter: string | undefined;
  /** The names of a table's columns. */
  readonly columns: readonly string[];
  /** Reads the file from its start, some rows at a time. */
  batches(): AsyncIterable<readonly Row[]>;
}

/** The most characters of one record. It bounds the memory that an unclosed quote or bracket can take. */
export const MAX_RECORD_SIZE = 64 * 1024 * 1024;
