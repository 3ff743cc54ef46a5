import { describe, expect, it, onTestFinished } from 'vitest';
import { Document, Enquire, WritableDatabase, type Query } from 'xapling/core';
import { Random } from '../../../../test/support/random.js';
import { TextField, type TextFieldOptions } from './text-field.js';
import { TextScope } from './text-scope.js';

type Text = string | string[];

/** Indexes rows under the ids 0, 1, 2 and so on. A row is a title, or a title and a body. */
async function collection(
  rows: (string | { title?: Text; body?: Text })[],
  title: TextFieldOptions = {},
  body = title,
) {
  const fields = [new TextField('title', title), new TextField('body', body)];
  const writer = await WritableDatabase.open(':memory:');
  for (const [id, row] of rows.entries()) {
    const doc = new Document();
    const values = typeof row === 'string' ? [row] : [row.title, row.body];
    fields.forEach((field, i) => field.index(doc, values[i] ?? []));
    await writer.addDocument(doc, id);
  }
  await writer.commit();
  const db = await writer.reader();
  onTestFinished(async () => {
    await db.close();
    await writer.close();
  });
  const ranked = async (query: Query | undefined) =>
    (await new Enquire(db, query!).getMSet(0, 100)).items.map(({ id }) => id);
  const found = async (query: Query | undefined) => (await ranked(query)).sort();
  return { fields, scope: new TextScope(fields), ranked, found };
}

describe.each([{}, { language: 'en' }])('words in a field with %j', (options) => {
  it.each<[string[], string, number[]]>([
    [['C++', 'C#', 'C', 'C++17'], 'c++', [0, 3]],
    [['C++', 'C#', 'C'], 'c', [2]],
    [['ann+x@example.com', 'x ann example com'], 'ann+x@example.com', [0]],
    [['ann+x@example.com'], 'ann', [0]],
    [['ann+x@example.com'], 'example', [0]],
    [['AR-7', 'AR-15', 'C-7', 'AR-15 C-7'], 'AR-7', [0]],
    [["l'écran", 'un écran'], 'écran', [0, 1]],
    [['McDonald’s'], 'mcdonald', [0]],
    [['McDonald’s'], "mcdonald's", [0]],
    [['Gâteau', 'Ga\u0302teau', 'gateau'], 'GÂTEAU', [0, 1, 2]],
    [['Gâteau', 'Ga\u0302teau'], 'gateau', [0, 1]],
    [['Kysely搜索引擎'], 'kysely', [0]],
    [['Kysely搜索引擎', '搜 索', '索搜'], '搜索', [0]],
    [['Kysely搜索引擎', '引号'], '擎', [0]],
    [['Kysely搜索引擎', '搜索引擎'], 'Kysely搜索', [0]],
    [['東京都に住む', '東京と京都'], '東京都', [0]],
    [['北京大学的图书馆', '北京的天气'], '北京大学图书馆', [0]],
    [['검색엔진을 만든다'], '엔진', [0]],
    [['ฉันชอบกินข้าวผัด', 'ข่าวดี'], 'ข้าว', [0]],
    [['किताब', 'कातिब'], 'किताब', [0]],
    [['U.S.A.', 'USA'], 'u.s.a.', [0, 1]],
    [['max_file_size', 'files'], 'size', [0]],
    [['php rocks'], 'php:', [0]],
    [['table of oak', 'oak'], 'oak,table', [0]],
    [['constructor', '__proto__'], '__proto__', [1]],
    [['constructor', '__proto__'], 'constructor', [0]],
    [[`before ${'x'.repeat(5000)} after`], 'after', [0]],
    [['x'.repeat(5000), 'x'.repeat(5001)], 'x'.repeat(5000), [0]],
  ])('finds case %#', async (rows, typed, expected) => {
    const { scope, fields, found } = await collection(rows, options);
    expect(await found(scope.word(typed)), typed).toEqual(expected);
    expect(await found(new TextScope([fields[0]]).word(typed)), typed).toEqual(expected);
  });
});

describe('TextScope', () => {
  it('has no query for what holds no word', () => {
    const scope = new TextScope([new TextField('title')]);
    for (const query of [scope.word('%%%'), scope.phrase(' '), scope.wildcard('-'), scope.near(['~'], { window: 2 })]) {
      expect(query).toBeUndefined();
    }
  });

  it('ranks the typed form above other forms, and heavier fields above lighter', async () => {
    const rows = ['runs fast', 'running fast', { body: 'running fast' }, 'a', 'b', 'c', 'd'];
    const { scope, ranked } = await collection(rows, { language: 'en', weight: 5 }, { language: 'en' });
    const order = await ranked(scope.word('Running'));
    expect(order).toHaveLength(3);
    expect(order[0]).toBe(1);
    expect((await ranked(scope.word('runs')))[0]).toBe(0);
  });

  it('stems with or without accents, and past an elided article', async () => {
    const spanish = await collection(['información', 'informaciones', 'informacion'], { language: 'es' });
    expect(await spanish.found(spanish.scope.word('información'))).toEqual([0, 1, 2]);
    expect(await spanish.found(spanish.scope.word('informacion'))).toEqual([0, 2]);
    const french = await collection(["l'écran", 'des écrans'], { language: 'fr' });
    for (const typed of ['L’écran', 'ecrans']) expect(await french.found(french.scope.word(typed))).toEqual([0, 1]);
  });

  it('matches a phrase as written, within one field and one value', async () => {
    const rows = [
      'oak table',
      { title: 'oak', body: 'table' },
      { body: ['oak', 'table'] },
      'oak tables',
      'table in oak',
      { body: 'Oak, table' },
    ];
    const { scope, found } = await collection(rows, { language: 'en' });
    expect(await found(scope.phrase('oak table'))).toEqual([0, 5]);
    expect(await found(scope.phrase('tables'))).toEqual([3]);
    expect(await found(scope.phrase('oak tab', { partial: true }))).toEqual([0, 3, 5]);
    expect(await found(scope.near(['oak', 'table'], { window: 1000 }))).toEqual([0, 4, 5]);
    expect(await found(scope.near(['table', 'oak'], { window: 3, ordered: true }))).toEqual([4]);
  });

  it('asks a field without positions for all the words of a phrase', async () => {
    const rows = ['table of oak', { body: 'table of oak' }, { title: 'oak', body: 'table' }];
    const { scope, found } = await collection(rows, {}, { positions: false });
    expect(await found(scope.phrase('oak table'))).toEqual([1]);
  });

  it('ranks whole and rightly spelt words first, however long their documents', async () => {
    const long = `dragon ${'filler '.repeat(60)}`;
    const { scope, ranked, found } = await collection([
      'dragonfly dragonfly',
      'dragoon dragoon',
      long,
      'wagon',
      'cat',
      'car',
    ]);
    expect(await ranked(scope.word('dragon', { partial: true }))).toEqual([2, 0]);
    expect(await ranked(scope.word('dragon', { fuzzy: true }))).toEqual([2, 1]);
    expect(await ranked(scope.fuzzy('dragon', 2))).toEqual([2, 1, 3]);
    expect(await ranked(scope.word('cat', { fuzzy: true }))).toEqual([4]);
    expect(await found(scope.word('darg', { fuzzy: true, partial: true }))).toEqual([0, 1, 2]);
    expect(await found(scope.wildcard('CA'))).toEqual([4, 5]);
  });

  it('knows stop words, and where a term comes from', () => {
    const scope = new TextScope([new TextField('a', { stop: ['Über', '的'] }), new TextField('b', { language: 'en' })]);
    expect(['uber', 'ÜBER,', '的', 'the', 'über-cool'].map((chunk) => scope.isStopWord(chunk))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(scope.stopWords).toEqual(expect.arrayContaining(['uber', 'because', 'becaus']));
    expect(['a:x', 'b~run', 'c:x'].map((term) => scope.describeTerm(term))).toEqual([
      { field: 'a', word: 'x', stemmed: false },
      { field: 'b', word: 'run', stemmed: true },
      undefined,
    ]);
  });
});

describe.each([{}, { language: 'en' }, { language: 'fr' }])('searching and marking with %j', (options) => {
  it('marks something in exactly the documents that a query finds', async () => {
    const random = new Random(9);
    const words = `run runs Running runway écran l'écran ecrans généralités generalite McDonald’s mcdonald max_size size
      C++ c 3.14 1,000 1000 AR-7 ar 7 U.S.A. usa 搜索 索引 搜 引擎 ข้าว ข้ 🍕 don't dont`.split(/\s+/);
    const text = (most: number) => random.array(random.int(1, most), () => random.pick(words)).join(' ');
    const rows = random.array(60, () => ({ title: text(3), body: [text(4), text(2)] }));
    const { scope, fields, found } = await collection(rows, options);
    let hits = 0;
    for (let round = 0; round < 250; round++) {
      const word = random.pick(words);
      const query = random.pick([
        () => scope.word(word, { partial: random.chance(0.5), fuzzy: random.chance(0.5) }),
        () => scope.wildcard([...word].slice(0, 2).join('')),
        () => scope.phrase(text(2), { partial: random.chance(0.3) }),
        () => scope.near([word, random.pick(words)], { window: 4, ordered: random.chance(0.5) }),
      ])()!;
      const marked = rows.flatMap(({ title, body }, id) =>
        (fields[0].highlight(title, query) + fields[1].highlight(body, query)).includes('<b>') ? [id] : [],
      );
      expect(marked.sort(), String(query)).toEqual(await found(query));
      hits += marked.length;
    }
    expect(hits).toBeGreaterThan(1000);
  });
});
