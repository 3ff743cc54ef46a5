import { crc32 } from 'node:zlib';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import {
  backupIndex,
  checkIndex,
  Database,
  Enquire,
  exportIndex,
  importIndex,
  Query,
  WritableDatabase,
  type Target,
} from 'xapling/core';
import { randomChange, type Model } from '../engine/modelled-index.js';
import { Random } from '../support/random.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { applicationDb, countRows, onEveryDatabase, rawSql } from './databases.js';
import { addBulk, all, contents, note, put } from './notes.js';

/** Several segments, with deletions, patches and maps. */
async function fill(target: Target, size = 300): Promise<void> {
  const random = new Random(1);
  const model: Model = new Map();
  await using writer = await WritableDatabase.open(target, { retention: 0 });
  await writer.setMetadata('key', 'value');
  await writer.addSynonym('oak', 'tree');
  await writer.addSpelling('word');
  for (const changes of [size, size / 5, size / 20]) {
    for (let i = 0; i < changes; i++) await randomChange(random, writer, model, size);
    await writer.commit();
  }
}

/** Reads every part of an index. */
async function everything(target: Target): Promise<unknown> {
  await using db = await Database.open(target, { pinned: true });
  const ids = await all(db.ids());
  const mset = await new Enquire(db, Query.or(['w1', Query.phrase(['w0', 'w2'])])).getMSet(0, 50);
  const documents = await Promise.all(ids.filter((_, i) => i % 40 === 0).map((id) => db.getDocument(id)));
  return {
    stored: await db.getStored(ids),
    hits: mset.items.map(({ id, weight }) => [id, weight]),
    terms: await all(db.allTerms()),
    documents: documents.map((document) => [document.termList(), [...document.values].sort()]),
    maps: [db.getMetadata('key'), db.synonyms('oak'), await db.spellings()],
    history: [db.revision, await all(db.deletedSince(1)), await new Enquire(db, Query.changedSince(2)).count()],
  };
}

/** Edits an index's rows by hand. What it writes has the right checksum, as the work of a faulty writer would. */
function surgeon(target: string) {
  const db = applicationDb(target);
  return {
    manifest: async () =>
      JSON.parse(
        (await db.selectFrom('xapling_indexes').select('manifest').executeTakeFirstOrThrow()).manifest as string,
      ),
    async setManifest(manifest: unknown) {
      const text = JSON.stringify(manifest);
      await sql`update xapling_indexes set manifest = ${text}, checksum = ${crc32(text) | 0}`.execute(db);
    },
    pages: async () =>
      (
        await sql<{
          file: number;
          page: number;
          bytes: Buffer;
        }>`select * from xapling_pages order by file, page`.execute(db)
      ).rows,
    async setPage(file: number, page: number, bytes: Buffer, checked = bytes) {
      const checksum = crc32(checked, crc32(`${file}/${page}`)) | 0;
      await sql`update xapling_pages set bytes = ${bytes}, checksum = ${checksum} where file = ${file} and page = ${page}`.execute(
        db,
      );
    },
  };
}

const flipped = (bytes: Buffer, at: number, mask = 1) => Buffer.from(bytes).fill(bytes[at] ^ mask, at, at + 1);
const kinds = async (target: Target) => [...new Set((await checkIndex(target)).faults.map(({ kind }) => kind))];

onEveryDatabase('damage', ({ newTarget }) => {
  test('to any page is found by `check`, and is never a wrong result', async () => {
    const target = await newTarget();
    await fill(target, 1000);
    const truth = await everything(target);
    const { pages, setPage } = surgeon(target);
    const rows = await pages();
    expect(await checkIndex(target)).toMatchObject({
      ok: true,
      revision: 3,
      segments: 3,
      pages: rows.length,
      faults: [],
    });
    const random = new Random(2);
    for (const { file, page, bytes } of rows) {
      await setPage(file, page, flipped(bytes, random.int(0, bytes.length - 1)), bytes);
      const message = expect.stringContaining(`page ${page} of file ${file} of index "default" fails its checksum`);
      expect((await checkIndex(target)).faults).toEqual([{ kind: 'page', shard: 0, file: Number(file), message }]);
      await expect(everything(target)).rejects.toMatchObject({ code: 'CORRUPT_INDEX', message });
      await setPage(file, page, bytes);
    }
    expect(await everything(target)).toEqual(truth);
  });

  test('is found past the cache of the reader that checks', async () => {
    const target = await newTarget();
    await fill(target);
    await using db = await Database.open(target);
    await contents(db);
    await rawSql(target, 'update xapling_pages set checksum = 0');
    expect((await checkIndex(db)).faults).toHaveLength(await countRows(target, 'xapling_pages'));
    await expect(all(exportIndex(db))).rejects.toMatchObject({ code: 'CORRUPT_INDEX' });
  });

  test.each([
    [
      'page',
      'delete from xapling_pages where file = (select f from (select min(file) as f from xapling_pages) as one)',
    ],
    ['manifest', "update xapling_indexes set manifest = replace(manifest, ':3,', ':4,')"],
    ['deletions', "update xapling_deletions set ids = '[1]'"],
    ['file', 'delete from xapling_files'],
    ['file', "insert into xapling_files values (1, 'default', 'live', null)"],
    ['file', 'insert into xapling_pages select 1, page, checksum, bytes from xapling_pages limit 1'],
  ])('of kind %s is reported after: %s', async (kind, statement) => {
    const target = await newTarget();
    await fill(target, 100);
    await rawSql(target, statement);
    expect(await kinds(target)).toEqual([kind]);
  });

  test('is not what a newer format is called', async () => {
    const target = await newTarget();
    await fill(target, 20);
    const { manifest, setManifest } = surgeon(target);
    const refusal = {
      code: 'FORMAT_VERSION',
      message: expect.stringMatching(/is in format 3, .* reads formats up to 2. Upgrade/),
    };
    await setManifest({ ...(await manifest()), format: 3 });
    for (let round = 0; round < 2; round++, await rawSql(target, 'update xapling_indexes set checksum = 0')) {
      await expect(Database.open(target)).rejects.toMatchObject(refusal);
      await expect(WritableDatabase.open(target, { mode: 'overwrite' })).rejects.toMatchObject(refusal);
      await expect(checkIndex(target)).rejects.toMatchObject(refusal);
    }
  });
});

describe('`check`, on pages whose checksums are right', () => {
  test('finds a fault in each part of a segment', async () => {
    const target = temporaryFile();
    const writer = await WritableDatabase.open(target);
    for (const [id, text] of ['oak elm oak', 'elm fir', 'ash'].entries())
      await writer.addDocument(note(text).setValue('name', text), `id${id}`);
    await writer.close();
    const { manifest, pages, setPage } = surgeon(target);
    const [{ file, bytes }] = await pages();
    const found = new Set<string>();
    for (let at = 0; at <= bytes.length - (await manifest()).segments[0].footer; at++) {
      await setPage(file, 0, flipped(bytes, at));
      for (const kind of await kinds(target)) found.add(kind);
    }
    expect([...found].sort()).toEqual(['column', 'key', 'length', 'postings', 'records', 'segment', 'termList']);
  });

  test('finds an id that is live twice, and a revision from the future', async () => {
    const target = temporaryFile();
    await fill(target);
    const { manifest, setManifest } = surgeon(target);
    const sound = await manifest();
    await setManifest({ ...sound, segments: sound.segments.map((segment) => ({ ...segment, edits: [] })) });
    expect((await checkIndex(target)).faults.map(({ message }) => message).join()).toContain(
      'is also live in an earlier segment',
    );
    await setManifest({ ...sound, revision: 1 });
    expect((await kinds(target)).sort()).toEqual(['column', 'edits', 'manifest']);
  });
});

onEveryDatabase('export and import', ({ newTarget }) => {
  test.each([1, 2])('move an index of %i shards from SQLite and back, whole', async (count) => {
    const make = (one: () => string | Promise<string>) => Promise.all(Array.from({ length: count }, () => one()));
    const [source, middle, back] = [await make(temporaryFile), await make(newTarget), await make(temporaryFile)];
    await fill(source);
    const bytes = Buffer.concat(await all(exportIndex(source)));
    const pieces = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, i) => bytes.subarray(7 * i, 7 * i + 7));
    expect(await importIndex(middle, pieces)).toEqual({
      name: 'default',
      revision: 3,
      documentCount: Object.keys(await contents(source)).length,
    });
    await backupIndex(middle, back);
    const truth = await everything(source);
    for (const copy of [middle, back]) expect([await everything(copy), await kinds(copy)]).toEqual([truth, []]);
    const nextIdOf = async (target: Target) => {
      await using writer = await WritableDatabase.open(target);
      return await writer.nextId();
    };
    expect(await nextIdOf(back)).toBe(await nextIdOf(source));
    await expect(
      importIndex(await make(newTarget).then((list) => [...list, temporaryFile()]), [bytes]),
    ).rejects.toThrow('one database for each');
  });

  test('copy one revision while commits and merges go on', async () => {
    const [source, copy] = [await newTarget(), await newTarget()];
    await using writer = await WritableDatabase.open(source);
    await addBulk(writer);
    await writer.commit();
    const before = await contents(source);
    const interrupted = async function* () {
      let chunks = 0;
      for await (const chunk of exportIndex(writer)) {
        yield chunk;
        if (++chunks === 3) await writer.deleteDocument('x').then(() => writer.compact());
      }
    };
    await importIndex(copy, interrupted());
    expect(await contents(copy)).toEqual(before);
  });

  test('import nothing from an export that is cut short, changed or too long', async () => {
    const [source, target] = [temporaryFile(), await newTarget()];
    await fill(source, 60);
    const bytes = Buffer.concat(await all(exportIndex(source)));
    await using writer = await WritableDatabase.open(target);
    await writer.transaction((batch) => put(batch, { a: 'kept' }));
    const random = new Random(3);
    const places = [8, 11, bytes.length - 1, ...random.array(12, () => random.int(8, bytes.length - 1))];
    for (const damaged of [
      Buffer.concat([bytes, bytes]),
      ...places.flatMap((at) => [bytes.subarray(0, at), flipped(bytes, at)]),
    ]) {
      await expect(importIndex(writer, [damaged], { overwrite: true })).rejects.toMatchObject({
        code: 'CORRUPT_INDEX',
      });
    }
    await expect(importIndex(writer, [Buffer.from('id,title\n1,Oak')])).rejects.toThrow('not an export');
    await expect(importIndex(writer, ['text'] as never)).rejects.toThrow('reads bytes');
    await expect(importIndex(writer, [flipped(bytes, 7, 3)])).rejects.toMatchObject({ code: 'FORMAT_VERSION' });
    await expect(importIndex(writer, [bytes])).rejects.toMatchObject({ code: 'INDEX_EXISTS' });
    expect([await contents(target), await Database.list(target), await kinds(target)]).toEqual([
      { a: 'kept' },
      ['default'],
      [],
    ]);
    expect(await countRows(target, 'xapling_files', "state = 'pending' and expires > 0")).toBe(0);
  });

  test.each(['select 1', 'update xapling_pages set checksum = 0', 'update xapling_indexes set checksum = 0'])(
    'restore a backup over an index, after: %s',
    async (damage) => {
      const [target, backup] = [await newTarget(), temporaryFile()];
      await fill(target, 60);
      await backupIndex(target, backup);
      await rawSql(target, damage);
      await backupIndex(backup, target, { overwrite: true });
      expect([await contents(target), await Database.list(target), await kinds(target)]).toEqual([
        await contents(backup),
        ['default'],
        [],
      ]);
    },
  );

  test("need no stored text, and are on the model's connections", async () => {
    const schema = defineSchema({ name: 'note', id: 'id', fields: { text: { INDEX_FREETEXT: true, store: false } } });
    await using indexer = await IndexerConnection.open(':memory:', schema);
    await indexer.add({ id: 1, text: 'old oak table' });
    await indexer.flush();
    const [target, backup] = [await newTarget(), temporaryFile()];
    await importIndex(target, indexer.export());
    await using moved = await SearchConnection.open(target, schema);
    await moved.backup(backup);
    await using conn = await SearchConnection.open(backup, schema);
    expect(await conn.count(conn.queryParse('"oak table"'))).toBe(1);
    expect([(await conn.check()).ok, (await indexer.check()).documents, (await indexer.reclaim()).pages]).toEqual([
      true,
      1,
      0,
    ]);
  });
});
