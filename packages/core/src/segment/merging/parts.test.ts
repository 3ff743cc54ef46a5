import { expect, test } from 'vitest';
import { Document } from '../../document/document.js';
import { Cache } from '../../store/cache.js';
import { FileWriter } from '../../store/file-writer.js';
import type { Span } from '../../store/paged-file.js';
import { SegmentBuilder } from '../building/segment-builder.js';
import { Edits } from '../edits.js';
import type { PartKind } from '../reading/part-kind.js';
import { SegmentView } from '../reading/segment-view.js';
import { mergeSegments } from './merge.js';

/** One byte for each document, and 0 for none. */
const marks: PartKind<Span> = {
  build({ docs, bytes }, { file, size }) {
    const all = new Uint8Array(size);
    docs.forEach((doc, i) => (all[doc] = bytes[i][0]));
    return file.append(all);
  },
  async merge(sources, { file, size }) {
    const all = new Uint8Array(size);
    for (const source of sources) {
      (await source.read(source.layout)).forEach((mark, doc) => (all[source.renumbered[doc]] = mark));
    }
    return all.some(Boolean) ? file.append(all) : undefined;
  },
  check: () => Promise.resolve(),
  read: () => undefined,
};
const kinds = () => Promise.resolve(marks);
const cache = new Cache(1e6);

async function segmentOf(documents: Record<string, number>, deleted: number[] = []) {
  const builder = new SegmentBuilder();
  for (const [key, mark] of Object.entries(documents)) {
    const document = new Document().addTerm('a');
    builder.add(key, mark > 0 ? document.setPart('m', { kind: 'marks', bytes: Uint8Array.of(mark) }) : document);
  }
  const segment = await builder.write(new FileWriter({ shard: 0 }), cache, kinds);
  return new SegmentView(segment, { revision: 1, sequence: 0 }, [{ edits: new Edits(deleted, new Map()) }]);
}

async function mergedMarks(...views: SegmentView[]) {
  const file = new FileWriter({ shard: 0 });
  const { segment } = await mergeSegments(views, { file, pages: [], cache, kinds, committed: true });
  const span = segment.parts.get('m')?.layout as Span | undefined;
  return span && [...segment.file.unsaved!.subarray(span[0], span[0] + span[1])];
}

test('a part follows its documents through a merge with segments that lack it', async () => {
  const views = [await segmentOf({ sa: 7, sb: 8 }, [0]), await segmentOf({ sc: 0 }), await segmentOf({ sd: 0, se: 9 })];
  expect(views.map(({ segment }) => segment.parts.size)).toEqual([1, 0, 1]);
  expect(await mergedMarks(...views)).toEqual([8, 0, 0, 9]);
});

test('a part that no live document has is left out', async () => {
  expect(await mergedMarks(await segmentOf({ sa: 7, sb: 0 }, [0]))).toBeUndefined();
});
