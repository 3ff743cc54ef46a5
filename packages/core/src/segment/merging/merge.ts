import { ByteReader } from '../../codec/byte-reader.js';
import { ByteWriter } from '../../codec/byte-writer.js';
import type { Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { PageSource } from '../../store/loader.js';
import type { Steps } from '../../store/pace.js';
import { REVISION_COLUMN, SEQUENCE_COLUMN } from '../column.js';
import { ColumnBuilder } from '../column-builder.js';
import type { DictionaryBlock } from '../format/dictionary.js';
import { isCleared } from '../edits.js';
import { lowestKey, MergeSource, openCursors } from './merge-source.js';
import { mergeTerms, type TermOrdinals } from './merge-terms.js';
import type { TableName } from '../format/layout.js';
import type { PartKinds } from '../reading/part-kind.js';
import type { Segment } from '../reading/segment.js';
import type { SegmentView } from '../reading/segment-view.js';
import { SegmentWriter } from '../building/segment-writer.js';
import { readTermList, writeTermListEntry } from '../format/term-list-codec.js';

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

  if (views.some(({ segment }) => segment.tables.data)) await mergeTable('data', sources, writer);
  if (views.some(({ segment, patches }) => segment.tables.annotations ?? patches)) {
    await mergeTable('annotations', sources, writer, (source, doc) => {
      const annotation = views[source].patches?.byDoc.get(doc)?.annotation;
      return annotation === undefined ? undefined : Buffer.from(annotation);
    });
  }
  const ordinals = await mergeTerms(sources, writer);
  await mergeTable('termLists', sources, writer, termListRewrite(sources, ordinals));
  await mergeTable('keys', sources, writer);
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
  name: TableName,
  sources: readonly MergeSource[],
  writer: SegmentWriter,
  rewrite?: Rewrite,
): Promise<void> {
  await writer.table(name, async (out) => {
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
          if (doc % 1024 === 0 && writer.file.due) await writer.file.rest();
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
        if (writer.file.due) await writer.file.rest();
      }
    }
  });
}

/** New ordinals keep the order of the old ones, so only a patched list needs sorting. */
function termListRewrite(sources: readonly MergeSource[], { moved, added, touched }: TermOrdinals): Rewrite {
  const out = new ByteWriter();
  let previous = 0;
  let current: Int32Array;
  const write = (ordinal: number, wdf: number): void => {
    writeTermListEntry(out, ordinal - previous, wdf);
    previous = ordinal;
  };
  const writeMoved = (old: number, wdf: number): void => write(current[old], wdf);
  return (source, doc, bytes, from, to) => {
    const input = new ByteReader(bytes);
    input.at = from;
    out.length = previous = 0;
    current = moved[source].array;
    const patch = sources[source].view.patches?.byDoc.get(doc);
    if (!patch) {
      readTermList(input, to, writeMoved);
      return out.view();
    }
    const entries = patch.added.map((term) => [added.get(term) as number, 0]);
    readTermList(input, to, (old, wdf) => {
      const term = touched[source].get(old);
      if (term === undefined || !isCleared(patch, term)) entries.push([current[old], wdf]);
    });
    for (const [ordinal, wdf] of entries.sort(([a], [b]) => a - b)) write(ordinal, wdf);
    return out.view();
  };
}

async function mergeKeys(sources: readonly MergeSource[], writer: SegmentWriter): Promise<void> {
  const cursors = await openCursors(sources, 'keys');
  function* steps(): Steps {
    for (let key = lowestKey(cursors), seen = 0; key !== undefined; key = lowestKey(cursors)) {
      for (let i = 0; i < cursors.length; i++) {
        if (cursors[i].key !== key) continue;
        const doc = sources[i].renumbered[(cursors[i].block as DictionaryBlock).fields[cursors[i].at]];
        if (doc >= 0) writer.key(key, doc);
        cursors[i].advance();
      }
      if (++seen % 1024 === 0) yield;
    }
  }
  await writer.file.run(steps());
}
