import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { IndexerConnection } from 'xapling';
import { OpenSearchProxy, type Passing, type Reply } from '../support/opensearch-proxy.js';
import { describeWith } from '../support/requirements.js';
import { contentsOf, Note, notes, useServer } from './writing-support.js';

const isBulk = ({ path }: Passing) => path.includes('/_bulk');
const REJECTED = { type: 'rejected_execution_exception', reason: 'the queue is full' };

/** Answers some items of a bulk request with an error, and sends on only the others. */
async function failItems(
  request: Passing,
  failureOf: (action: string, i: number) => object | undefined,
): Promise<Reply> {
  const actions = request.body.split(/^(?=\{"(?:index|create|delete)":)/m);
  const failures = actions.map(failureOf);
  const sent = actions.filter((_, i) => !failures[i]).join('');
  const answers = sent ? JSON.parse((await request.forward(sent)).body).items : [];
  const items = failures.map((failure) => (failure ? { index: failure } : answers.shift()));
  return { status: 200, body: JSON.stringify({ items }) };
}

describeWith('opensearch', 'an indexer on a cluster in trouble', () => {
  const server = useServer();

  test('sends again what a busy server turned away, whole requests and single items', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    await using indexer = await IndexerConnection.open(proxy.url, Note, server.fresh());
    let bulks = 0;
    proxy.meddler = (request) => {
      if (!isBulk(request) || ++bulks > 6) return request.forward();
      if (bulks <= 2) return { status: 429, body: JSON.stringify({ error: REJECTED }) };
      return failItems(request, (_, i) => (i % 2 ? { status: 429, error: REJECTED } : undefined));
    };
    await indexer.addAll(notes(100));
    await indexer.flush();
    expect(bulks).toBe(7);
    expect(await contentsOf(indexer)).toEqual(notes(100));
  });

  test('takes no write for a duplicate, and loses none, when every other answer is lost', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    let count = 0;
    const seen = new Set<string>();
    proxy.meddler = async (request) => {
      const reply = await request.forward();
      const key = `${request.method} ${request.path.replace(/\?.*/, '')}`;
      // A change of the state is sent a second time with its old version, and then a third with the new one.
      const isWrite =
        request.method === 'PUT' ? !seen.has(key + count) : /_bulk|_aliases/.test(key) && !seen.delete(key);
      if (!isWrite) return reply;
      seen.add(request.method === 'PUT' ? key + count : key);
      return 'cut';
    };
    await using indexer = await IndexerConnection.open(proxy.url, Note, server.fresh());
    count++;
    await indexer.addAll(notes(3));
    await indexer.addSynonym('note', 'memo');
    await indexer.flush();
    count++;
    await indexer.relabel(1, { add: { tags: 'read' } });
    await indexer.delete(2);
    await indexer.flush();
    expect(await contentsOf(indexer)).toEqual([{ ...notes(1)[0], tags: ['new', 'read'] }, notes(3)[2]]);
    expect((await indexer.iterSynonyms().next()).value.synonyms).toEqual(['memo']);
  });

  test('names a document that the server refuses, and writes the others', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    await using indexer = await IndexerConnection.open(proxy.url, Note, server.fresh());
    const refusal = { status: 400, error: { type: 'mapper_parsing_exception', reason: 'failed to parse' } };
    proxy.meddler = (request) =>
      isBulk(request)
        ? failItems(request, (action) => (action.includes('"n2"') ? refusal : undefined))
        : request.forward();
    await indexer.addAll(notes(3));
    await expect(indexer.flush()).rejects.toThrow(/Document 2 was not written.*mapper_parsing_exception/);
    expect((await contentsOf(indexer)).map(({ id }) => id)).toEqual([1, 3]);
  });

  test('keeps its changes, in their order, when a flush fails', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    await using indexer = await IndexerConnection.open(proxy.url, Note, server.fresh());
    proxy.meddler = (request) => (isBulk(request) ? { status: 401, body: '{}' } : request.forward());
    await indexer.addAll(notes(2));
    await expect(indexer.flush()).rejects.toMatchObject({ code: 'STORAGE' });
    await indexer.replace({ id: 1, text: 'newer' });
    proxy.meddler = undefined;
    await indexer.flush();
    expect((await contentsOf(indexer)).map(({ text }) => text)).toEqual(['newer', 'note 2']);
  });

  test('sends smaller requests where a gateway limits their size', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    await using indexer = await IndexerConnection.open(proxy.url, Note, server.fresh());
    proxy.meddler = (request) => (request.body.length > 10_000 ? { status: 413, body: '{}' } : request.forward());
    await indexer.addAll([{ id: 0, text: 'long '.repeat(3000) }, ...notes(200)]);
    await expect(indexer.flush()).rejects.toThrow(/Document 0 was not written.*413/);
    expect(await indexer.getDoccount()).toBe(200);
  });

  test('stops reading its source while the server does not answer', async () => {
    await using proxy = await OpenSearchProxy.before(server.url);
    await using indexer = await IndexerConnection.open(proxy.url, Note, { ...server.fresh(), memoryBudget: 20_000 });
    let read = 0;
    function* source() {
      for (const note of notes(2000)) yield (read++, note);
    }
    const held = proxy.hold(isBulk);
    const load = indexer.addAll(source());
    const release = await held;
    await sleep(300);
    expect(read).toBeLessThan(300);
    release();
    expect(await load).toBe(2000);
    expect(await indexer.getDoccount()).toBe(2000);
  });
});
