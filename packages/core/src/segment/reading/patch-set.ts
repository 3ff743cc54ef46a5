import type { Value } from '../../document/value.js';
import { finish } from '../../store/pace.js';
import { REVISION_COLUMN, type Column } from '../column.js';
import { ColumnBuilder } from '../column-builder.js';
import { isCleared, type Edits, type Patch } from '../edits.js';
import type { Postings } from '../postings.js';
import { booleanPostings, filterPostings, unionPostings } from '../postings-union.js';

/** The current patches of one segment, arranged to be laid over its posting lists and columns. */
export class PatchSet {
  readonly byDoc = new Map<number, Patch>();
  /** The documents, ascending, that each term was added to. */
  readonly added = new Map<string, number[]>();
  readonly slots = new Set<string>([REVISION_COLUMN]);
  readonly #cleared: { readonly cleared: readonly string[] };

  constructor(edits: readonly Edits[]) {
    for (const { patches } of edits) for (const [doc, patch] of patches) this.byDoc.set(doc, patch);
    const cleared = new Set<string>();
    for (const [doc, patch] of [...this.byDoc].sort(([a], [b]) => a - b)) {
      for (const prefix of patch.cleared) cleared.add(prefix);
      for (const [slot] of patch.values) this.slots.add(slot);
      for (const term of patch.added) {
        const docs = this.added.get(term);
        if (docs) docs.push(doc);
        else this.added.set(term, [doc]);
      }
    }
    this.#cleared = { cleared: [...cleared] };
  }

  /** Whether the term's posting list may differ from the segment's own. */
  touches(term: string): boolean {
    return isCleared(this.#cleared, term);
  }

  clears(doc: number, term: string): boolean {
    const patch = this.byDoc.get(doc);
    return patch !== undefined && isCleared(patch, term);
  }

  /** The added terms that start with a prefix. */
  termsUnder(prefix: string): string[] {
    return [...this.added.keys()].filter((term) => term.startsWith(prefix));
  }

  applyToPostings(term: string, own: Postings, size: number): Postings {
    const kept = filterPostings(own, (doc) => !this.clears(doc, term), size);
    const added = this.added.get(term);
    return added ? unionPostings([kept, booleanPostings(added, size)], size) : kept;
  }

  applyToColumn(name: string, own: Column): Column {
    const builder = new ColumnBuilder();
    for (let doc = 0; doc < own.size; doc++) {
      for (const value of this.#valuesOf(doc, name) ?? own.valuesOf(doc)) builder.add(doc, value);
    }
    return finish(builder.build(own.size));
  }

  #valuesOf(doc: number, name: string): readonly Value[] | undefined {
    const patch = this.byDoc.get(doc);
    if (!patch) return undefined;
    return name === REVISION_COLUMN ? [patch.revision] : patch.values.find(([slot]) => slot === name)?.[1];
  }
}
