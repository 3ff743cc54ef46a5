import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { copyIndex, defineSchema, IndexerConnection, listIndexes, SearchConnection } from 'xapling';
import { file, json, output, xapling } from '../cli/command.js';
import { rawRequest } from '../support/opensearch.js';
import { describeWith } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { contentsOf, Note, notes, useServer } from './writing-support.js';

const Product = defineSchema({
  name: 'product',
  id: 'id',
  scoped: ['variants'],
  fields: {
    title: { INDEX_FREETEXT: { language: 'en' } },
    body: { INDEX_FREETEXT: { language: 'en' }, store: false },
    brand: { FACET: true, COLLAPSE: true, store: false },
    price: { type: 'number', SORTABLE: true, store: false },
    'variants.colour': { FACET: true },
    'variants.size': { FACET: true },
  },
});
const WORDS = ['oak', 'tables', 'running', 'e-mail', 'iPhone15', 'café', '東京都'];

describeWith('opensearch', 'a copy from SQL to OpenSearch', () => {
  const server = useServer();

  test('gives the documents that indexing them there gives, unstored values and patches included', async () => {
    const [source, copied, direct] = [temporaryFile(), server.fresh().schema, server.fresh()];
    const products = Array.from({ length: 30 }, (_, id) => ({
      id,
      title: [`${WORDS[id % 7]} ${WORDS[id % 3]} ${WORDS[id % 7]}`, WORDS[id % 4]],
      body: `the ${WORDS[id % 5]} and the ${WORDS[id % 2]}`,
      ...(id % 4 > 0 && { brand: `b${id % 3}`, price: id / 2 }),
      variants: [
        { colour: 'red', size: `s${id % 2}` },
        { colour: `c${id % 3}`, size: 's2' },
      ],
    }));
    for (const indexer of [
      await IndexerConnection.open(source, Product),
      await IndexerConnection.open(server.url, Product, direct),
    ]) {
      await indexer.addAll(products);
      await indexer.flush();
      await indexer.relabel(1, { set: { brand: 'other' } });
      await indexer.delete(2);
      await indexer.addSynonym('desk', 'tables');
      await indexer.setRule('oak', { pin: [6] });
      await indexer.close();
    }
    expect(await copyIndex(source, server.url, { targetSchema: copied, replicas: 0 })).toMatchObject({
      name: 'product',
      documentCount: 29,
    });

    const answers = [];
    for (const schema of [copied, direct.schema]) {
      await using conn = await SearchConnection.open(server.url, Product, { schema });
      const own = [];
      for (const text of [
        ...WORDS,
        'desk',
        'run',
        '"oak oak"',
        '"the tables and"',
        'phone',
        'brand:other',
        'price:3..9',
        'variants.colour:red variants.size:s1',
      ]) {
        const { hits, facets } = await conn.search(conn.queryParse(text), {
          limit: 30,
          facets: ['brand', 'variants.size'],
        });
        const ranked = hits.map(({ id, entity }) => [id, entity]).sort(([a], [b]) => Number(a) - Number(b));
        own.push([text, ranked, facets.brand.values, facets['variants.size'].values]);
      }
      answers.push(own);
    }
    expect(answers[0]).toEqual(answers[1]);
    expect(answers[0].filter(([, hits]) => hits.length > 0).length).toBeGreaterThan(12);
  });

  test('catches up on writes, replaces an index only if told to, and leaves nothing when it is stopped', async () => {
    const [source, { schema }] = [temporaryFile(), server.fresh()];
    await using indexer = await IndexerConnection.open(source, Note);
    await indexer.addAll(notes(600));
    await indexer.flush();
    const stopper = new AbortController();
    const options = { targetSchema: schema, replicas: 0 };
    const stopped = copyIndex(source, server.url, {
      ...options,
      signal: stopper.signal,
      onProgress: () => stopper.abort(),
    });
    await expect(stopped).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await server.indexesIn(schema)).toEqual([]);

    async function onProgress() {
      if (!(await indexer.hasDocument(1))) return;
      await indexer.delete(1);
      await indexer.update(2, { text: 'changed' });
      await indexer.flush();
    }
    await copyIndex(source, server.url, { ...options, onProgress });
    await using conn = await SearchConnection.open(server.url, Note, { schema });
    expect([await conn.getDoccount(), (await conn.getDocument(2)).text]).toEqual([599, 'changed']);
    await expect(copyIndex(source, server.url, options)).rejects.toMatchObject({ code: 'INDEX_EXISTS' });
    await expect(copyIndex(server.url, server.url)).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  test('is one command, and `index` and `compact` work on the copy', async () => {
    const name = `books-${randomBytes(4).toString('hex')}`;
    onTestFinished(async () => void (await rawRequest(server.url, 'DELETE', `/xapling.${name}*`)));
    const [db, remote] = [temporaryFile(), ['--db', server.url, '--name', name]];
    const csv = (rows: string) => file('books.csv', `id,title,pages\n${rows}`);
    const titles = async () => {
      await using conn = await SearchConnection.open(server.url, { name });
      return (await contentsOf(conn)).map(({ title }) => title);
    };
    const bad = await xapling(['index', csv('1,The old oak,10\n1,The same id,20\n'), ...remote, '--id', 'id']);
    expect([bad.code, (await listIndexes(server.url)).includes(name)]).toEqual([1, false]);

    await output('index', csv('1,The old oak,10\n2,A tall elm,20\n'), '--db', db, '--name', name);
    expect(await output('copy', '--db', db, '--to', server.url, '--replicas', '0')).toContain('with 2 documents');
    expect((await xapling(['copy', '--db', db, '--to', server.url])).stderr).toContain('Pass --overwrite');
    expect(await json('index', csv('2,A short elm,5\n3,The last ash,7\n'), ...remote)).toMatchObject({
      added: 1,
      replaced: 1,
    });
    expect((await xapling(['index', csv('4,Never seen,5\n5,Bad pages,many\n'), ...remote])).code).toBe(1);
    await output('compact', ...remote);
    expect(await titles()).toEqual(['The old oak', 'A short elm', 'The last ash']);
    await output('index', csv('9,The only yew,1\n'), ...remote, '--overwrite');
    expect(await titles()).toEqual(['The only yew']);
    expect(await json('copy', '--db', db, '--to', server.url, '--overwrite')).toMatchObject({ documentCount: 2 });
    expect(await json('copy', '--db', db, '--to', temporaryFile())).toMatchObject({ name, documentCount: 2 });
    for (const command of ['check', 'restore'])
      expect((await xapling([command, ...remote])).stderr).toContain(`does not support ${command}`);
  });
});
