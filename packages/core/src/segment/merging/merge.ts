import type { Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { PageSource } from '../../store/loader.js';
import { REVISION_COLUMN, SEQUENCE_COLUMN } from '../column.js';
import { ColumnBuilder } from '../column-builder.js';
import { isCleared } from '../edits.js';
import { MergeSource } from './merge-source.js';
import { mergeTerms, type TermOrdinals } from './merge-terms.js';
import type { RecordTableName } from '../format/layout.js';
import type { PartKinds } from '../reading/part-kind.js';
import type { Segment } from '../reading/segment.js';
import type { SegmentView } from '../reading/segment-view.js';
import { SegmentWriter } from '../building/segment-writer.js';
import type { RecordTableWriter } from '../format/record-table.js';
import type { TermListEncoder } from '../format/term-list-codec.js';
import { TermList, type TermListDecoder } from '../term-list.js';

/** A merged segment, and for each source the new number of each document, or -1. */
export interface Merged {
  readonly segment: Segment;
  readonly renumbered: readonly Int32Array[];
}

/** Blocks that are copied need no compressing again, but a table's last one stays short, so small tables are rewritten. */
const FEWEST_COPIED_BLOCKS = 16;

/** Gives a document's new record, or `undefined` to keep `bytes[from..to)`. */
type Rewrite = (source: number, doc: number, bytes: Uint8Array, from: number, to: number) => Uint8Array | undefined;

/**
 * Writes the live documents of some segments, in order and with their patches, as one segment. Segments that are not
 * committed yet have no revisions, so `committed: false` leaves that column out.
 */
export async function mergeSegments(
  views: readonly SegmentView[],
  target: { file: FileWriter; pages: readonly PageSource[]; cache: Cache; kinds: PartKinds; committed: boolean },
): Promise<Merged> {
  let size = 0;
  const sources = views.map((view) => new MergeSource(view, (size += view.liveCount) - view.liveCount, target.pages));
  const writer = new SegmentWriter(target.file, size);

  if (views.some(({ segment }) => segment.tables.data))
    await writer.table('data', (out) => mergeTable('data', sources, out, target.file));
  if (views.some(({ segment, patches }) => segment.tables.annotations ?? patches)) {
    await writer.table('annotations', (out) =>
      mergeTable('annotations', sources, out, target.file, (source, doc) => {
        const annotation = views[source].patches?.byDoc.get(doc)?.annotation;
        return annotation === undefined ? undefined : Buffer.from(annotation);
      }),
    );
  }
  const ordinals = await mergeTerms(sources, writer);
  await writer.termLists(async (out, encoder) => {
    await mergeTable('termLists', sources, out, target.file, await termListRewrite(sources, ordinals, encoder));
  });
  await mergeKeys(sources, writer);

  const names = new Set(
    views.flatMap(({ segment, patches }) => [...segment.columnSpans.keys(), ...(patches?.slots ?? [])]),
  );
  if (target.committed) names.add(REVISION_COLUMN);
  else names.delete(REVISION_COLUMN);
  for (const name of names) {
    const builder = new ColumnBuilder();
    for (const source of sources) {
      const column = await source.load((loader) => source.view.column(name, loader));
      const shift = name === SEQUENCE_COLUMN ? source.view.stamp.sequence : 0;
      await target.file.run(builder.addColumn(column, source.renumbered, shift));
    }
    writer.column(name, await target.file.run(builder.build(size)));
  }
  await mergeParts(sources, writer, target.kinds);
  return { segment: await writer.close(target.cache), renumbered: sources.map(({ renumbered }) => renumbered) };
}

async function mergeParts(sources: readonly MergeSource[], writer: SegmentWriter, kinds: PartKinds): Promise<void> {
  for (const [name, { kind }] of new Map(sources.flatMap(({ view }) => [...view.segment.parts]))) {
    const having = sources.flatMap((source) => {
      const part = source.view.segment.parts.get(name);
      return part?.kind === kind ? [source.part(part.layout)] : [];
    });
    await writer.part(name, kind, async (target) => (await kinds(kind)).merge(having, target));
  }
}

async function mergeTable(
  name: RecordTableName,
  sources: readonly MergeSource[],
  out: RecordTableWriter,
  file: FileWriter,
  rewrite?: Rewrite,
): Promise<void> {
  for (const [index, source] of sources.entries()) {
    const copy = (doc: number, bytes: Uint8Array, from: number, to: number): void => {
      if (source.renumbered[doc] < 0) return;
      const changed = rewrite?.(index, doc, bytes, from, to);
      if (changed) out.add(changed, 0, changed.length);
      else out.add(bytes, from, to);
    };
    const table = source.view.segment.tables[name];
    if (!table) {
      const empty = new Uint8Array(0);
      for (let doc = 0; doc < source.view.size; doc++) {
        copy(doc, empty, 0, 0);
        if (doc % 1024 === 0 && file.due) await file.rest();
      }
      continue;
    }
    const { firsts, offsets } = await source.load((loader) => table.index(loader));
    const blocks = firsts.length - 1;
    const unchanged = !rewrite && source.view.deletedCount === 0 && blocks >= FEWEST_COPIED_BLOCKS;
    for (let block = 0; block < blocks; block++) {
      const span = [offsets[block], offsets[block + 1] - offsets[block]] as const;
      if (!source.has(span)) await source.fetch(span);
      if (unchanged) {
        out.addBlock(source.bytes(span), firsts[block + 1] - firsts[block]);
      } else {
        const { first, bytes, bounds } = table.decode(firsts[block], source.bytes(span));
        for (let i = 0; i < bounds.length; i += 2) copy(first + i / 2, bytes, bounds[i], bounds[i + 1]);
      }
      if (file.due) await file.rest();
    }
  }
}

async function termListRewrite(
  sources: readonly MergeSource[],
  { moved, added, touched }: TermOrdinals,
  encoder: TermListEncoder,
): Promise<Rewrite> {
  const decoders: TermListDecoder[] = [];
  for (const source of sources) decoders.push(await source.load(source.view.segment.termListDecoder));
  const codes = moved.map((ordinals) => ordinals.view().map((ordinal) => (ordinal < 0 ? -1 : encoder.codes[ordinal])));
  const list = new TermList();
  return (source, doc, bytes, from, to) => {
    decoders[source](bytes, from, to, list);
    const patch = sources[source].view.patches?.byDoc.get(doc);
    for (let i = 0; i < list.size; i++) {
      const term = patch && touched[source].get(list.ordinals[i]);
      if (patch && term !== undefined && isCleared(patch, term)) continue;
      encoder.add(codes[source][list.ordinals[i]], list.wdfs[i]);
    }
    for (const term of patch?.added ?? []) encoder.add(encoder.codes[added.get(term) as number], 0);
    encoder.end();
    return encoder.record.view();
  };
}

async function mergeKeys(sources: readonly MergeSource[], { keys, file }: SegmentWriter): Promise<void> {
  for (const source of sources) {
    for await (const [first, some] of source.keys()) {
      for (let i = 0; i < some.length; i++) if (source.renumbered[first + i] >= 0) keys.add(some[i], true);
      if (file.due) await file.rest();
    }
  }
}
