import { ArrayMaxSize, IsOptional, IsString, Min } from 'class-validator';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { temporaryFile } from '../../../../test/support/temporary-folder.js';
import { defineSchema, Facet, IndexerConnection, IndexFreetext, Searchable, Sortable, type Query } from '../index.js';

const mail = defineSchema({
  name: 'mail',
  fields: {
    subject: { INDEX_FREETEXT: true },
    body: { INDEX_FREETEXT: true, store: false },
    labels: { type: 'string[]', INDEX_EXACT: true, FACET: true },
    folder: { FACET: { separator: '/' } },
    size: { type: 'number', SORTABLE: true },
    hidden: { INDEX_EXACT: true, store: false },
    'from.name': { INDEX_FREETEXT: true },
    'from.address': { INDEX_EXACT: true },
  },
});
const message = { id: 1, subject: 'hello', body: 'quick fox', labels: ['inbox'], from: { name: 'Ann', address: 'a' } };

async function counts<T extends object>(indexer: IndexerConnection<T>, ...texts: string[]) {
  await indexer.flush();
  await using conn = await indexer.searcher();
  return await Promise.all(texts.map((text) => conn.count(conn.queryParse(text))));
}

describe('update', () => {
  it('indexes text again when nothing would be lost', async () => {
    await using indexer = await IndexerConnection.open(':memory:', mail);
    await indexer.addAll([message, { id: 2, subject: 'hello', size: 3 }]);
    await indexer.update(1, { subject: 'bye', body: 'slow dog' });
    await indexer.update(2, { subject: 'bye', size: null });
    expect(await counts(indexer, 'hello', 'bye', 'fox', 'dog ann', 'size:3')).toEqual([0, 2, 0, 1, 0]);
  });

  it('patches other fields when the text is not stored, and refuses to change the text', async () => {
    await using indexer = await IndexerConnection.open(':memory:', mail);
    await indexer.add(message);
    await indexer.update(1, { size: 5, 'from.address': 'b', hidden: 'h', labels: undefined });
    expect(await indexer.getDocument(1)).toEqual({
      id: 1,
      subject: 'hello',
      size: 5,
      from: { name: 'Ann', address: 'b' },
    });
    await expect(indexer.update(1, { subject: 'bye' })).rejects.toThrow(/"subject".*not stored: body, hidden/);
    await expect(indexer.update(1, { from: { address: 'c' } })).rejects.toMatchObject({ code: 'FIELD_USAGE' });
    const texts = ['"quick fox" ann size:5 from.address:b hidden:h', 'from.address:a', 'labels:inbox'];
    expect(await counts(indexer, ...texts)).toEqual([1, 0, 0]);
  });

  it('works where nothing at all is stored', async () => {
    const fields = { text: { INDEX_FREETEXT: true, store: false }, kind: { FACET: true, store: false } } as const;
    await using indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'bare', fields }));
    await indexer.add({ id: 1, text: 'cat', kind: 'a' });
    await expect(indexer.update(1, { text: 'dog' })).rejects.toThrow(/not stored: kind/);
    await indexer.update(1, { kind: 'b' });
    await indexer.flush();
    await using conn = await indexer.searcher();
    const { facets } = await conn.search(conn.queryParse('cat'), { facets: ['kind'] });
    expect(facets.kind.values).toMatchObject([{ value: 'b', count: 1 }]);
  });

  it('refuses what is wrong, and leaves the document as it was', async () => {
    await using indexer = await IndexerConnection.open(':memory:', mail);
    await indexer.add(message);
    const refusals = [
      [indexer.update(9, { size: 1 }), 'DOCUMENT_NOT_FOUND'],
      [indexer.update(1, { sise: 1 } as never), 'UNKNOWN_FIELD'],
      [indexer.update(1, { size: 'big' } as never), 'VALIDATION'],
      [indexer.update(1, { id: 2 }), 'INVALID_ARGUMENT'],
      [indexer.relabel(1, { set: { subject: 'x' } }), 'FIELD_USAGE'],
      [indexer.relabel(1, { add: { hidden: 'x' } }), 'FIELD_USAGE'],
      [indexer.relabel(1, { add: { labels: 5 as never } }), 'INVALID_ARGUMENT'],
      [indexer.relabel(1, { labels: ['x'] } as never), 'INVALID_ARGUMENT'],
    ] as const;
    await Promise.all(refusals.map(([call, code]) => expect(call).rejects.toMatchObject({ code })));
    expect(await indexer.getDocument(1)).toEqual({ ...message, body: undefined });
  });

  it('validates what changes, and works getters out again', async () => {
    @Searchable('item')
    class Item {
      id!: number;
      @IndexFreetext({ store: false }) @IsString() text!: string;
      @Sortable({ type: 'number' }) @Min(0) price!: number;
      @Facet() @IsOptional() @ArrayMaxSize(1) tags?: string[];
      @Facet() get band(): string {
        return this.price < 10 ? 'cheap' : 'dear';
      }
      @Facet({ type: 'number' }) get words(): number {
        return this.text.split(' ').length;
      }
    }
    await using indexer = await IndexerConnection.open(':memory:', Item);
    await indexer.addAll([
      { id: 1, text: 'a b', price: 1 },
      { id: 2, text: 'a', price: 1, tags: ['x'] },
    ]);
    await using conn = await indexer.searcher();
    await expect(indexer.update(1, { price: -1 })).rejects.toMatchObject({ code: 'VALIDATION' });
    await expect(indexer.relabel(conn.queryAll(), { add: { tags: 'y' } })).rejects.toMatchObject({ id: 2 });
    await indexer.update(1, { price: 20 });
    expect(await counts(indexer, 'band:cheap', 'band:dear')).toEqual([1, 1]);
    expect({ ...(await indexer.getDocument(1)) }).toEqual({ id: 1, price: 20, band: 'dear', words: 2 });
    await indexer.replace(Object.assign(await indexer.getDocument(1), { text: 'a b', price: 2 }));
    expect(await counts(indexer, 'band:cheap', 'band:dear')).toEqual([2, 0]);
  });
});

describe('relabel', () => {
  it('loses no change when two writers edit the same document', async () => {
    const path = temporaryFile();
    await using first = await IndexerConnection.open(path, mail);
    await first.add(message);
    await first.flush();
    await using second = await IndexerConnection.open(path, mail);
    await first.relabel(1, { add: { labels: 'a' }, remove: { labels: 'inbox' } });
    await second.relabel(1, { add: { labels: 'b' }, set: { size: 2 } });
    await second.flush();
    expect(await counts(first, 'fox labels:a labels:b size:2', 'labels:inbox')).toEqual([1, 0]);
    expect((await first.getDocument(1)).labels).toEqual(['b', 'a']);
  });

  it.each([1, 2, 3])('agrees with a plain model through flushes and merges (seed %i)', async (seed) => {
    const random = new Random(seed);
    const [names, words, folders] = [
      ['a', 'b', 'c', '__proto__'],
      ['x', 'y', 'z'],
      ['p', 'p/q', 'r'],
    ];
    const model = new Map<number, { body: string; labels: string[]; folder: string }>();
    await using indexer = await IndexerConnection.open(':memory:', mail);
    await using conn = await indexer.searcher();
    for (let step = 0; step < 120; step++) {
      const [id, word, add, remove] = [random.int(0, 14), random.pick(words), random.pick(names), random.pick(names)];
      const kind = random.int(0, 9);
      if (kind < 3) {
        model.set(id, { body: word, labels: random.sample(names, 2), folder: random.pick(folders) });
        await indexer.replace({ id, ...model.get(id) });
      } else if (kind < 6) {
        const matches = [...model.values()].filter(({ body }) => body === word);
        for (const one of matches) one.labels = [...new Set([...one.labels.filter((name) => name !== remove), add])];
        const changes = { add: { labels: add }, remove: { labels: [remove] } };
        expect(await indexer.relabel(conn.queryParse(word), changes)).toBe(matches.length);
      } else if (kind < 8 && model.has(id)) {
        await indexer.update(id, { folder: (model.get(id)!.folder = random.pick(folders)) });
      } else if (kind === 8) {
        model.delete(id);
        await indexer.delete(id);
      } else {
        await (random.chance(0.3) ? indexer.compact() : indexer.flush());
        await conn.reopen();
        const idsWhere = (test: (one: { labels: string[]; folder: string }) => boolean) =>
          [...model]
            .filter(([, one]) => test(one))
            .map(([key]) => key)
            .sort();
        const found = async (query: Query) =>
          (await conn.search(query, { limit: 99 })).hits.map((hit) => hit.id).sort();
        expect(await found(conn.queryField('labels', add))).toEqual(idsWhere((one) => one.labels.includes(add)));
        expect(await found(conn.queryFacet('folder', 'p'))).toEqual(idsWhere((one) => one.folder[0] === 'p'));
        const { hits, facets } = await conn.search(conn.queryAll(), { limit: 99, facets: ['labels'] });
        for (const { entity } of hits)
          expect(model.get(entity.id as number)).toMatchObject({ labels: entity.labels, folder: entity.folder });
        for (const { value, count } of facets.labels.values)
          expect(count).toBe(idsWhere((one) => one.labels.includes(value)).length);
      }
    }
  });
});
