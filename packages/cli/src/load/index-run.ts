import type { InferOptions } from '../infer/infer-schema.js';
import type { Notify, ReadOptions } from '../input/rows.js';
import type { TargetOptions } from '../target.js';
import type { Terminal } from '../terminal/terminal.js';
import type { RerunOptions } from './choose-schema.js';
import type { RowOptions } from './load-rows.js';
import type { NotationOptions } from './notation.js';

/** The flags of `xapling index`. */
export interface IndexOptions
  extends Partial<TargetOptions>, ReadOptions, InferOptions, NotationOptions, RerunOptions, RowOptions {
  readonly schema?: string;
  readonly dryRun?: boolean;
  /** In MiB. */
  readonly memory: number;
}

/** What the steps of one run share. */
export interface IndexRun {
  readonly options: IndexOptions;
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
  readonly notify: Notify;
}
