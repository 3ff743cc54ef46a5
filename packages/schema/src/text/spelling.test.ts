import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineSchema, IndexerConnection, type FieldDefinition } from 'xapling';

const ENGLISH: FieldDefinition = { INDEX_FREETEXT: { language: 'en' } };
const ROWS = ['dragon library', 'dragon running', 'drain and guns', { title: 'Gâteau', body: 'wizard' }];

/** A row is a title, or a title and a body. */
async function collection(rows: (string | { title?: string; body?: string })[], title = ENGLISH, body = title) {
  const indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'note', fields: { title, body } }));
  await indexer.addAll(rows.map((row, id) => ({ id, ...(typeof row === 'string' ? { title: row } : row) })));
  await indexer.flush();
  const conn = await indexer.searcher();
  onTestFinished(() => conn.close().then(() => indexer.close()));
  return conn;
}

describe('spelling correction', () => {
  it.each([
    ['Dargon libary', 'Dragon library'],
    ['+DARGON AND (dargon OR "the dargon")', '+DRAGON AND (dragon OR "the dragon")'],
    ['dargon: dargon* x@dargon.com', 'dragon: dargon* x@dargon.com'],
    ['GÂTEAU gateau wizard runs zzzzzz dragon5', 'GÂTEAU gateau wizard runs zzzzzz dragon5'],
    ['librar librari ANDD', 'library library and'],
    ['gateua GATEUA', 'gâteau GÂTEAU'],
    ['', ''],
  ])('corrects %j', async (typed, expected) => {
    expect(await (await collection(ROWS)).spellCorrect(typed)).toBe(expected);
  });

  it('takes corrections only from the marked fields, but knows the words of all', async () => {
    const rows = [...ROWS, { body: 'dragoon' }];
    const conn = await collection(rows, { INDEX_FREETEXT: { spell: true } }, { INDEX_FREETEXT: true });
    expect(await conn.spellCorrect('dargon wizzard dragoon')).toBe('dragon wizzard dragoon');
  });

  it('looks up 256 words of a query, however they are spread over phrases and fields', async () => {
    const conn = await collection(ROWS);
    const lookups = vi.spyOn(conn.database, 'termFrequencies');
    const letter = (n: number) => String.fromCharCode(97 + n);
    const phrase = (n: number) => Array.from({ length: 20 }, (_, i) => `zzq${letter(n)}${letter(i)}`).join(' ');
    const noise = Array.from({ length: 20 }, (_, n) => `${n % 2 ? 'title:' : ''}"${phrase(n)}"`).join(' ');
    expect(await conn.spellCorrect(`dargon ${noise} libary dargon`)).toBe(`dragon ${noise} libary dragon`);
    expect(lookups).toHaveBeenCalledTimes(256);
  });
});

describe('completions', () => {
  it('finish the last word, the most frequent first', async () => {
    const conn = await collection(ROWS);
    expect(await conn.complete('Dra')).toEqual([
      { text: 'Dragon', word: 'dragon', frequency: 2 },
      { text: 'Drain', word: 'drain', frequency: 1 },
    ]);
    expect(await conn.complete('red Dra')).toEqual([]);
    expect(await conn.complete('dra ')).toEqual([]);
  });

  it.each([
    [['le Gâteau'], 'le Gat', ['le Gâteau']],
    [['Gâteau'.normalize('NFD')], 'ga', ['gâteau']],
    [['Straße'], 'Stras', ['Straße']],
    [['İzmir'], 'iz', ['izmir']],
    [['ﬁ\u00adnal'], 'fi', ['final']],
    [["l'été"], 'et', ['été']],
    [['resume', 'résumé', 'resume'], 'res', ['resume']],
    [['résumé', 'resume', 'résumé'], 'res', ['résumé']],
    [["doesn't"], 'do', ["doesn't"]],
    [["we'll", 'well'], 'we', ['well', 'we', "we'll"]],
  ])('of %j are spelt as written, and find it', async (rows, typed, expected) => {
    const conn = await collection(rows);
    const completions = await conn.complete(typed);
    expect(completions.map(({ text }) => text).sort()).toEqual(expected.sort());
    for (const { word, frequency } of completions)
      expect(await conn.count(conn.queryParse(`"${word}"`))).toBe(frequency);
  });

  it('follow a change of spelling into the next revision', async () => {
    const note = defineSchema({ name: 'note', fields: { title: ENGLISH } });
    const indexer = await IndexerConnection.open(':memory:', note);
    const conn = await indexer.searcher();
    onTestFinished(() => conn.close().then(() => indexer.close()));
    for (const title of ['cafe', 'café']) {
      await indexer.replace({ id: 1, title });
      await indexer.flush();
      await conn.reopen();
      expect(await conn.complete('ca')).toMatchObject([{ word: title }]);
    }
  });

  it('have no accents if the text is not stored', async () => {
    const conn = await collection(['Gâteau'], { INDEX_FREETEXT: true, store: false });
    expect(await conn.complete('ga')).toEqual([{ text: 'gateau', word: 'gateau', frequency: 1 }]);
  });
});
