import { slotName, type DocumentId, type Slot, type Value } from '../document/value.js';
import { ContractError } from '../errors.js';
import type { Column } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { SourceSegment } from '../source/posting-source.js';
import type { Loader } from '../store/loader.js';

/** What users' code declared that it reads of a segment, loaded so that it can be read during the match. */
export class ColumnAccess implements SourceSegment {
  readonly size: number;
  readonly #columns = new Map<Slot, Column | undefined>();
  readonly #ids: readonly (DocumentId | undefined)[] | undefined;

  constructor(
    view: SegmentView,
    reader: { readonly slots?: readonly Slot[] | undefined; readonly needsIds?: boolean },
    loader: Loader,
  ) {
    this.size = view.size;
    for (const slot of reader.slots ?? []) {
      const column = view.column(slotName(slot), loader);
      this.#columns.set(slot, column).set(slotName(slot), column);
    }
    if (reader.needsIds) this.#ids = Array.from({ length: view.size }, (_, doc) => view.segment.id(doc, loader));
  }

  column(slot: Slot): Column {
    const column = this.#columns.get(slot) ?? this.#columns.get(String(slot));
    if (column) return column;
    throw new ContractError(`Slot ${JSON.stringify(slot)} was read during the match, and is not listed in \`slots\`.`);
  }

  value(slot: Slot, doc: number): Value | undefined {
    return this.column(slot).value(doc);
  }

  values(slot: Slot, doc: number): readonly Value[] {
    return this.column(slot).valuesOf(doc);
  }

  distinctValues(slot: Slot): readonly Value[] {
    return this.column(slot).values;
  }

  id(doc: number): DocumentId {
    if (this.#ids) return this.#ids[doc] as DocumentId;
    throw new ContractError('An id was read during the match, and `needsIds` is not set.');
  }
}
