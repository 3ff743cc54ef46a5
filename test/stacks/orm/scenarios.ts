import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection, TableSync, ValidationError } from 'xapling';
import type { Stack } from './library.js';

const Note = defineSchema({ name: 'note', id: 'id', fields: { title: { INDEX_FREETEXT: { language: 'en' } } } });

const bookModel = (tagPath: string) =>
  defineSchema({
    name: 'book',
    id: 'id',
    fields: {
      title: { INDEX_FREETEXT: { language: 'en' } },
      price: { type: 'number', SORTABLE: true },
      copies: { type: 'number', SORTABLE: true },
      published: { type: 'date', SORTABLE: true },
      'author.name': { INDEX_FREETEXT: true },
      'prequel.author.name': { INDEX_EXACT: true },
      'reviews.text': { INDEX_FREETEXT: true },
      [tagPath]: { INDEX_FREETEXT: true, FACET: true },
    },
  });

/** What has to hold for every ORM on every database. The tests of one stack run in order, on one database. */
export function describeStack(name: string, open: () => Promise<Stack>): void {
  describe(name, () => {
    let stack: Stack;
    let notes: IndexerConnection<{ id: number; title: string }>;
    beforeAll(async () => {
      stack = await open();
      notes = (await IndexerConnection.open(stack.target, Note)) as never;
    });
    afterAll(async () => {
      await notes?.close();
      await stack?.close();
    });

    const hasRow = async (id: number) => (await stack.target.load(stack.books, [{ id }])).length === 1;
    async function found(text: string, index = 'note') {
      await using conn = await SearchConnection.open(stack.target, { name: index });
      return (await conn.search(conn.queryParse(text))).hits.map(({ id }) => id).sort();
    }

    test('the handle holds an index of many pages, through merges', async () => {
      for (let round = 0; round < 4; round++) {
        const title = (i: number) => `née 東京 ${(Math.imul(i, 2654435761) >>> 0).toString(36)} word${i}`;
        await notes.addAll(
          Array.from({ length: 800 }, (_, i) => 1000 + 800 * round + i).map((id) => ({ id, title: title(id) })),
        );
        await notes.flush();
      }
      await notes.delete(1000);
      await notes.setMetadata('note', "it's 東京 \\ ? $1");
      await notes.compact();
      expect(await found('word1000 OR word1001 OR word4199')).toEqual([1001, 4199]);
      expect(await notes.getMetadata('note')).toBe("it's 東京 \\ ? $1");
      expect(await notes.check()).toMatchObject({ ok: true });
    });

    test('a commit leaves both the row and the hit', async () => {
      await stack.transaction(async (within, insert) => {
        await notes.transaction((batch) => batch.replace({ id: 10, title: 'Kept' }), { within });
        await insert(10, 'Kept');
      });
      expect([await hasRow(10), await found('kept')]).toEqual([true, [10]]);
    });

    test('a rollback leaves neither, whichever was written first', async () => {
      const failing = stack.transaction(async (within, insert) => {
        await insert(11, 'Dropped');
        await notes.transaction((batch) => batch.replace({ id: 11, title: 'Dropped' }), { within });
        await insert(12, 'Dropped');
        throw new Error('Changed my mind');
      });
      await expect(failing).rejects.toThrow('Changed my mind');
      expect([await hasRow(11), await hasRow(12), await found('dropped')]).toEqual([false, false, []]);
    });

    test('a refused write leaves the transaction usable', async () => {
      await stack.transaction(async (within, insert) => {
        const duplicate = notes.transaction((batch) => batch.add({ id: 10, title: 'Again' }), { within });
        await expect(duplicate).rejects.toMatchObject({ code: 'DUPLICATE_ID' });
        await insert(13, 'Later');
      });
      expect([await hasRow(13), await found('again')]).toEqual([true, []]);
    });

    test('neither the handle nor an ended transaction passes for a transaction', async () => {
      const write = (within: Stack['target']) =>
        notes.transaction((batch) => batch.replace({ id: 14, title: 'Stray' }), { within });
      await expect(write(stack.target)).rejects.toThrow(/`within` takes/);
      let ended!: Stack['target'];
      await stack.transaction(async (within) => void (ended = within));
      await expect(write(ended)).rejects.toThrow(/transaction|savepoint/i);
      expect(await found('stray')).toEqual([]);
    });

    test("the indexer's own commits and the application's writes do not take each other along", async () => {
      const indexing = async () => {
        for (let id = 100; id < 110; id++) await notes.transaction((batch) => batch.add({ id, title: 'Meanwhile' }));
      };
      const application = async () => {
        for (let id = 100; id < 110; id++) {
          await setImmediate();
          const undone = stack.transaction(async () => {
            await setImmediate();
            throw new Error('Undone');
          });
          await expect(undone).rejects.toThrow('Undone');
          await stack.insert(id, 'Meanwhile');
        }
      };
      await Promise.all([indexing(), application()]);
      const ids = Array.from({ length: 10 }, (_, i) => 100 + i);
      expect(await found('meanwhile')).toEqual(ids);
      expect(
        await stack.target.load(
          stack.books,
          ids.map((id) => ({ id })),
        ),
      ).toHaveLength(10);
    });

    test("the ORM's decimals are numbers, and a relation that it did not load is named", async () => {
      await using indexer = await IndexerConnection.open(stack.target, bookModel(stack.tagPath), { name: 'direct' });
      const [{ row: bare }] = await stack.target.load(stack.books, [{ id: 1 }]);
      const refusal = await indexer.replace(bare).catch((error) => error);
      expect(refusal).toBeInstanceOf(ValidationError);
      expect(refusal.issues.map(({ field }: { field: string }) => field)).toEqual([
        'author',
        'prequel',
        'reviews',
        'tags',
      ]);
      expect(refusal.message).toContain('author is a relation that was not loaded');

      const include = ['author', 'prequel.author', 'reviews', stack.tagPath.replace('.name', '')];
      const loaded = await stack.target.load(stack.books, [{ id: 2 }, { id: 99 }, { id: 1 }], { include });
      expect(loaded.map(({ hit, row }) => [hit.id, stack.isOwn(row)])).toEqual([
        [2, true],
        [1, true],
      ]);
      await indexer.addAll(loaded.map(({ row }) => row));
      expect(await indexer.getDocument(1)).toMatchObject({ price: 10, copies: 5e9, author: { name: 'Ann Lee' } });
      expect(await indexer.getDocument(2)).toMatchObject({ price: 9.5, prequel: { author: { name: 'Ann Lee' } } });
      await expect(stack.target.load(stack.books, [], { include: ['autor'] })).rejects.toThrow(/no relation "autor"/);
    });

    test('table sync takes columns and relations from the ORM, and follows plain SQL in each table', async () => {
      const errors: Error[] = [];
      const options = { table: stack.books, onError: (error: Error) => errors.push(error) };
      await using sync = await TableSync.open(stack.target, bookModel(stack.tagPath), options);
      await sync.backfill();
      await using conn = await SearchConnection.open(stack.target, { name: 'book' });
      expect(await conn.getDocument(1)).toMatchObject({
        title: 'The Last Dragon',
        price: 10,
        copies: 5e9,
        published: new Date('2024-03-31T12:00Z'),
        reviews: [{ text: 'splendid' }, { text: 'gripping' }],
      });
      const changes = [
        [`update books set book_title = 'Rye' where book_no = 3`, 'rye', [3]],
        [`update writers set full_name = 'Marsh' where writer_no = 1`, 'marsh OR prequel.author.name:Marsh', [1, 2]],
        [`insert into reviews values (3, 2, 'chilly')`, 'chilly', [2]],
        [`update tags set tag_name = 'saga' where tag_no = 1`, 'saga', [1, 2]],
        [`insert into "_BookToTag" values (3, 2)`, 'war', [2, 3]],
        [`delete from "_BookToTag" where "A" = 2`, 'war', [3]],
        [`delete from books where book_no = 3`, 'rye', []],
      ] as const;
      for (const [statement, text, ids] of changes) {
        await stack.sql(statement);
        await sync.drain();
        expect(await found(text, 'book'), statement).toEqual(ids);
      }
      await conn.reopen();
      const loaded = await sync.load((await conn.search(conn.queryParse('dragon'), { sortBy: 'price' })).hits);
      expect(loaded.map(({ row }) => [stack.isOwn(row), row.author])).toMatchObject([
        [true, { name: 'Bo Chen' }],
        [true, { name: 'Marsh' }],
      ]);
      expect(await sync.check()).toMatchObject({ ok: true });
      expect(errors).toEqual([]);
    });
  });
}
