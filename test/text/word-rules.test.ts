import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  defineSchema,
  IndexerConnection,
  rebuildIndex,
  registerStemmer,
  SchemaMismatchError,
  type FreetextOptions,
} from 'xapling';
import { tokenize } from 'xapling/core';
// eslint-disable-next-line xapling/package-imports -- the tables and their oracle are in no entry
import { classAt } from '../../packages/core/src/analysis/characters.js';
// eslint-disable-next-line xapling/package-imports -- the tables and their oracle are in no entry
import { runtimeClass } from '../../packages/core/src/analysis/runtime-classes.js';
import { BOOK } from '../fixtures/format-1-contents.js';
import { ROOT } from '../support/locations.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { marked, titles } from './collection.js';

const STRICTLY = { typos: false, relax: false };

describe('a query string', () => {
  it.each(['user', 'use*', 'usr~1', '256', 'gb', 'mueller', '"salt and pepper"'])(
    'does not reach parts by %j',
    async (text) => {
      const conn = await titles(['getUserName', '256GB', 'Müller', 'Salt & Pepper']);
      expect(await conn.count(conn.queryParse(text))).toBe(0);
    },
  );

  it.each([
    ['ro', 'vorbește', 'vorbesc'],
    ['ro', 'vorbeşte', 'vorbește'],
    ['uk', 'книгами', 'книга'],
    ['hi', 'किताबें', 'किताब'],
    ['id', 'membaca', 'baca'],
    ['lt', 'knygomis', 'knyga'],
    ['sr', 'књигама', 'knjiga'],
    ['pl', 'książka', 'ksiazka'],
    ['he', 'ספר', 'ספר'],
  ])('in %s finds %j by %j', async (language, title, typed) => {
    const conn = await titles([title], { language });
    expect(await marked(conn, conn.queryParse(typed))).toEqual([`[${title}]`]);
  });
});

describe('html', () => {
  const PAGE =
    '<p class="intro">Fresh caf&eacute; <b>sun</b>flower</p><script>track()</script><ul><li>one<li>&lt;two&gt;</ul>';

  it.each([
    ['café', 1],
    ['sunflower', 1],
    ['one two', 1],
    ['class', 0],
    ['track', 0],
    ['eacute', 0],
  ])('finds %j %i times', async (text, count) => {
    const conn = await titles([PAGE], { html: true });
    expect(await conn.count(conn.queryParse(text))).toBe(count);
  });

  it('is stored as given, and shown as text', async () => {
    const conn = await titles([PAGE], { html: true });
    const [hit] = (await conn.search(conn.queryText('sunflower'))).hits;
    expect(hit.entity.title).toBe(PAGE);
    expect(hit.highlight('title')).toBe('Fresh café <b>sunflower</b>\none\n&lt;two&gt;');
    expect(hit.summarise('title', { maxLength: 24 })).toBe('...café <b>sunflower</b>\none...');
    expect(await conn.complete('caf')).toMatchObject([{ word: 'café' }]);
  });
});

describe("a stemmer of one's own", () => {
  it('is found by its name, and marks what it matches', async () => {
    registerStemmer('without-un', (word) => word.replace(/^un/, ''));
    const conn = await titles(['Unhappy people', 'running'], { stemmer: 'without-un' });
    expect(await marked(conn, conn.queryParse('happy'))).toEqual(['[Unhappy] people']);
    expect(await marked(conn, conn.queryText('happy', STRICTLY))).toEqual(['[Unhappy] people']);
    expect(await conn.count(conn.queryParse('run'))).toBe(0);
  });

  it("must be registered, under a name that is no language's", async () => {
    await expect(titles([], { stemmer: 'unheard-of' })).rejects.toThrow(/registerStemmer\("unheard-of"/);
    expect(() => registerStemmer('EN', String)).toThrow(/no language's/);
  });
});

it.each<FreetextOptions>([{ html: true }, { stemmer: 'porter' }])(
  'refuses to add %j to a filled field',
  async (options) => {
    const model = (own: FreetextOptions) => defineSchema({ name: 'a', fields: { title: { INDEX_FREETEXT: own } } });
    const path = temporaryFile();
    const indexer = await IndexerConnection.open(path, model({}));
    await indexer.add({ id: 1, title: 'a' });
    await indexer.close();
    await expect(IndexerConnection.open(path, model(options))).rejects.toThrow(SchemaMismatchError);
  },
);

describe('the Unicode tables', () => {
  it('cut and fold alike whatever the runtime knows', () => {
    // Until Unicode 17 the star was an emoji. The capital came with Unicode 16, and the next letter with 17.
    expect(tokenize('Lucky★Star \ua7cb\ua7ce').map(({ word }) => word)).toEqual(['lucky', 'star', '\u0264\ua7cf']);
  });

  it.runIf(process.versions.unicode === '17.0')('class characters as a runtime with Unicode 17 does', () => {
    const differing: number[] = [];
    for (let code = 0; code < 0x110000; code += code < 0x20000 ? 1 : 97) {
      if (classAt(String.fromCodePoint(code), 0) !== runtimeClass(code)) differing.push(code);
    }
    expect(differing).toEqual([]);
  });
});

describe('an index of the first release', () => {
  const SEARCH = { name: 'book' };
  const extras = async (indexer: IndexerConnection<object>, isbn: string): Promise<string[]> => {
    await indexer.replace({ isbn, title: 'getUserName' });
    await indexer.flush();
    await using conn = await indexer.searcher();
    const terms = (await conn.database.getDocument(isbn)).termList().map(({ term }) => term);
    return terms.filter((term) => term.startsWith('title%:'));
  };
  const released = (): string => {
    const file = temporaryFile();
    copyFileSync(join(ROOT, 'test', 'fixtures', 'format-1.sqlite'), file);
    return file;
  };
  const PARTS = ['title%:get', 'title%:name', 'title%:user'];

  it('keeps its word rules until it is rebuilt, and its open indexers then follow', async () => {
    const file = released();
    await using indexer = (await IndexerConnection.open(file, BOOK)) as IndexerConnection<object>;
    await using modelless = (await IndexerConnection.open(file, SEARCH)) as IndexerConnection<object>;
    expect([await extras(indexer, 'a'), await extras(modelless, 'b')]).toEqual([[], []]);
    await rebuildIndex(file, BOOK, { from: [{ isbn: 'c', title: 'c' }] });
    expect([await extras(indexer, 'a'), await extras(modelless, 'b')]).toEqual([PARTS, PARTS]);
  });

  it('takes the newest when it is overwritten', async () => {
    await using indexer = await IndexerConnection.open(released(), BOOK, { mode: 'overwrite' });
    expect(await extras(indexer as IndexerConnection<object>, 'a')).toEqual(PARTS);
  });
});
