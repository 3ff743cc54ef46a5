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
  readonly sheet?: string;
  /** Keeps a last row even if it holds the sums of the others. */
  readonly keepTotals?: boolean;
}

/** What is known of a file before it is read. */
export interface Expectation {
  /** The names that its header is expected to have, if any are known. */
  readonly fields: readonly string[];
  /**
   * The version of the rules for reading it. An index keeps those that it was made with, so that its file goes on giving
   * the same documents.
   */
  readonly rules: number;
}

/**
 * The newest rules. Unlike the first, they check that a row of totals adds up, join the rows of one product, keep
 * `Lee, Ann` whole in a list of names, pass over an indented title, unwrap GeoJSON features, and read all of a column of dates in one unit.
 */
export const READING_RULES = 2;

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
