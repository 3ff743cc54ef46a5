import { describe, expect, test, vi } from 'vitest';
import { defineSchema, Id, IndexerConnection, IndexFreetext, Searchable, Vector, type Embed } from 'xapling';
import { idsOf, openItems } from './sample.js';

describe('a vector field', () => {
  test.each([
    [[1, 2], 'has a length of 2, but must have 3 numbers'],
    [[1, NaN, 2], 'has NaN at index 1'],
    [[1, 2, Infinity], 'has Infinity at index 2'],
    [[1, '2', 3], 'has "2" at index 1'],
    [new Float32Array(3), 'is all zeros'],
    [[1e-60, 0, 0], 'is all zeros'],
    [{ length: 3 }, 'is an object, but a vector is an array'],
  ])('refuses %o, and names the document and the field', async (v, problem) => {
    await using indexer = await openItems('cosine', 3);
    await indexer.add({ id: 7, v: Float32Array.of(1, 2, 3) });
    const error = { code: 'VALIDATION', message: expect.stringMatching(`item 7.*v ${problem}`) };
    await expect(indexer.replace({ id: 7, v: v as never })).rejects.toMatchObject(error);
    await expect(indexer.update(7, { v: v as never })).rejects.toMatchObject(error);
    expect(await indexer.getDocument(7)).toEqual({ id: 7, v: [1, 2, 3] });
    await using conn = await indexer.searcher();
    expect(() => conn.queryVector('v', v as never)).toThrow(problem);
  });

  test.each([
    [true, 'state its length'],
    [{ dimensions: 0 }, 'dimensions is a whole number'],
    [{ dimensions: 2, metric: 'cos' }, "metric is 'cosine', 'dot' or 'l2'"],
    [{ dimensions: 2, from: ['titel'] }, 'from names "titel", which is no field'],
  ])('cannot be declared as %o', (VECTOR, problem) => {
    expect(() => defineSchema({ name: 'a', fields: { v: { VECTOR: VECTOR as never } } })).toThrow(problem);
  });

  test('is kept by updates and rebuilds even if it is nested and not stored', async () => {
    const fields = { title: { INDEX_FREETEXT: true }, 'photo.v': { VECTOR: { dimensions: 2 }, store: false } } as const;
    const schema = defineSchema({ name: 'a', fields });
    await using indexer = await IndexerConnection.open(':memory:', schema);
    await indexer.addAll([1, 2].map((id) => ({ id, title: 'old', photo: { v: [1, id] } })));
    await indexer.update(1, { title: 'new' });
    await indexer.update(2, { 'photo.v': Float32Array.of(-1, 0) });
    await expect(indexer.relabel(1, { set: { 'photo.v': [1, 0] } })).rejects.toThrow('Use update');
    await expect(indexer.add({ id: 3, photo: [{ v: [1, 0] }, { v: [0, 1] }] as never })).rejects.toThrow(
      'several vectors',
    );
    await indexer.rebuild(schema);
    await using conn = await indexer.searcher();
    const { hits } = await conn.search(conn.queryVector('photo.v', [1, 1]));
    expect(hits.map(({ entity }) => [entity.title, entity.photo?.v])).toEqual([
      ['new', undefined],
      ['old', undefined],
    ]);
    expect(hits[0].weight).toBeCloseTo(1, 12);
  });
});

@Searchable('note')
class Note {
  @Id({ type: 'number' }) id!: number;
  @IndexFreetext() title!: string;
  @IndexFreetext() other?: string;
  @Vector({ dimensions: 2, metric: 'l2', from: ['title'] }) meaning?: number[];
}

function model() {
  return vi.fn<Embed>(async (texts) => {
    if (texts.some((text) => text.includes('poison'))) throw new Error('Too long.');
    return texts.map((text) => [text.length, text.includes('broken') ? NaN : 0]);
  });
}
const notes = (count: number) => Array.from({ length: count }, (_, id) => ({ id, title: 'x'.repeat(id + 1) }));

describe('embed', () => {
  test('is called in batches, and only for text that has changed', async () => {
    const embed = model();
    const sizes = () => embed.mock.calls.splice(0).map(([texts]) => texts.length);
    await using indexer = await IndexerConnection.open(':memory:', Note, { embed });
    await indexer.addAll(notes(150));
    expect(sizes()).toEqual([64, 64, 22]);
    await indexer.replace(notes(1)[0]);
    await indexer.flush();
    await indexer.addAll(notes(152), { replace: true });
    expect(sizes()).toEqual([2]);
    await Promise.all(notes(160).map((note) => indexer.replace(note)));
    expect(sizes()).toEqual([8]);
    await indexer.update(3, { other: 'changed' });
    await indexer.add({ id: 500, title: ' ' });
    await indexer.add({ id: 501, title: 'given', meaning: [900, 0] });
    await indexer.rebuild(Note);
    expect(sizes()).toEqual([]);
    await indexer.transaction((batch) => batch.update(5, { title: 'y'.repeat(800) }));
    expect(sizes()).toEqual([1]);

    await using conn = await indexer.searcher();
    const query = conn.queryVector('meaning', 'z'.repeat(1000), { k: 3 });
    expect(idsOf(await conn.search(query))).toEqual([501, 5, 159]);
    expect(await conn.count(query)).toBe(3);
    expect(sizes()).toEqual([1]);
    expect(await conn.getDocument(3)).toEqual({ id: 3, title: 'xxxx', other: 'changed' });
    const { hits } = await conn.search(conn.queryVector('meaning', 'four'), { select: ['meaning'] });
    expect(hits[0].entity).toEqual({ id: 3, meaning: [4, 0] });
    expect((await conn.search(conn.queryVector('meaning', ' '))).hits).toEqual([]);
  });

  test('names the document that it fails for, and loses nothing', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Note, { embed: model() });
    await expect(indexer.addAll(notes(40).with(29, { id: 29, title: 'poison' }))).rejects.toMatchObject({
      code: 'EMBEDDING_FAILED',
      id: 29,
      message: expect.stringContaining('Note 29: embed failed for "meaning": Too long.'),
    });
    await expect(
      indexer.addAll([
        { id: 50, title: 'a' },
        { id: 51, title: 5 as never },
      ]),
    ).rejects.toThrow('Note 51');
    await expect(indexer.update(4, { title: 'poison' })).rejects.toThrow('Note 4');
    await expect(indexer.replace({ id: 4, title: 'broken' })).rejects.toThrow(
      /Note 4.*meaning, as embed made it, has NaN/,
    );
    const outcomes = await Promise.allSettled(
      ['b', 'poison', 'c'].map((title, i) => indexer.add({ id: 60 + i, title })),
    );
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    await indexer.flush();
    await using conn = await indexer.searcher();
    expect(await conn.count(conn.queryVector('meaning', [0, 0]))).toBe(32);
    expect((await conn.getDocument(4)).title).toBe('xxxxx');
    await expect(conn.search(conn.queryVector('meaning', 'poison'))).rejects.toMatchObject({
      code: 'EMBEDDING_FAILED',
    });
  });

  test('is not called once for each text while it is down', async () => {
    const embed = vi.fn<Embed>(() => Promise.reject(new Error('down')));
    await using indexer = await IndexerConnection.open(':memory:', Note, { embed });
    await expect(indexer.addAll(notes(500))).rejects.toThrow('Note 0');
    expect(embed.mock.calls.length).toBeLessThan(10);
  });

  test('is asked for by name when it is missing', async () => {
    await using indexer = await IndexerConnection.open(':memory:', Note);
    await expect(indexer.add(notes(1)[0])).rejects.toThrow(/Note 0.*option embed/);
    await using conn = await indexer.searcher();
    await expect(conn.search(conn.queryVector('meaning', 'a'))).rejects.toThrow('option embed');
  });
});
