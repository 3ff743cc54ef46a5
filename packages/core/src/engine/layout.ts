import type { ElementScope } from '../query/navigation-nodes.js';

/** The terms that start with one prefix. */
export interface TermsLayout {
  readonly prefix: string;
  /**
   * `words` have positions. `pieces` have them too, but are only asked whether they share one. `stems` have a wdf
   * alone, and `labels` are boolean terms.
   */
  readonly holds: 'words' | 'pieces' | 'stems' | 'labels';
}

/** What one slot holds. */
export interface SlotLayout {
  readonly slot: string;
  readonly holds: 'numbers' | 'strings' | 'places';
  /** Whether searches may collapse on it. */
  readonly collapses: boolean;
}

/**
 * Every term prefix and slot that the documents of an index may have. An engine with typed fields needs to know them
 * beforehand. A prefix ends with its first `:`, `~`, `=` or `#`.
 */
export interface IndexLayout {
  readonly terms: readonly TermsLayout[];
  readonly slots: readonly SlotLayout[];
  readonly scopes: readonly ElementScope[];
}
