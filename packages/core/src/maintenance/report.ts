/** The part of an index in which a fault lies. */
export type FaultKind =
  | 'manifest'
  | 'file'
  | 'page'
  | 'segment'
  | 'postings'
  | 'termList'
  | 'length'
  | 'column'
  | 'records'
  | 'key'
  | 'part'
  | 'edits'
  | 'map'
  | 'deletions';

/** One thing that is wrong with an index. */
export interface Fault {
  readonly kind: FaultKind;
  readonly shard: number;
  /** The id of the file in `xapling_files`, if the fault is in one. */
  readonly file?: number;
  /** Names the database, the place and the fault. */
  readonly message: string;
}

/** What `checkIndex` read and found. */
export interface CheckReport {
  /** Whether there are no faults. */
  readonly ok: boolean;
  readonly name: string;
  readonly revision: number;
  /** The live documents of the segments that could be read. */
  readonly documents: number;
  readonly segments: number;
  readonly pages: number;
  /** At most 100 of each kind for each file. */
  readonly faults: readonly Fault[];
}
