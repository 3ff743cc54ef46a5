import { describe, expect, it } from 'vitest';
import type { FreetextOptions } from 'xapling';
import { marked, titles } from './collection.js';

const STRICTLY = { typos: false, relax: false };

describe('typed text', () => {
  it.each<[string, string, string, FreetextOptions?]>([
    ['Wi-Fi router', 'wifi', '[Wi-Fi] router'],
    ['Night Owl', 'nightowl', '[Night Owl]'],
    ['Rio de Janeiro', 'riodejaneiro', '[Rio de Janeiro]'],
    ['The Lord of the Rings', 'lordoftherings', 'The [Lord of the Rings]'],
    ['Xi’an', 'xian', '[Xi’an]'],
    ['AT&T phone', 'att', '[AT&amp;T] phone'],
    ['삼성 갤럭시', '삼성갤럭시', '[삼성 갤럭시]'],
    ['Phone 15', 'phone15', '[Phone 15]'],
    ['Moonbeam', 'moon beam', '[Moonbeam]'],
    ['SSD 256GB', '256 gb', 'SSD [256GB]'],
    ['SSD 256GB', 'ssd 256', '[SSD] [256]GB'],
    ['3.5mm jack', '3.5', '[3.5]mm jack'],
    ['H.M.S. Pinafore', 'h m s pinafore', '[H.M.S]. [Pinafore]'],
    ['getUserName', 'user', 'get[User]Name'],
    ['getUserNames', 'name', 'getUser[Names]'],
    ['getUserName', 'userName', 'get[UserName]'],
    ['XMLParser', 'parser', 'XML[Parser]'],
    ['ÉcoleNormale', 'ecole', '[École]Normale'],
    ['max_retry_count', 'retry_count', 'max_[retry_count]'],
    ['blue T-shirts', 't-shirt', 'blue [T]-[shirts]'],
    ['Salt & Pepper mill', 'salt and pepper', '[Salt] [&amp;] [Pepper] mill'],
    ['Salt and Pepper mill', 'salt & pepper', '[Salt] and [Pepper] mill'],
    ['Salz & Pfeffer', 'salz und pfeffer', '[Salz] [&amp;] [Pfeffer]', { language: 'de' }],
    ['habitaciones', 'habitacion', '[habitaciones]', { language: 'es' }],
    ['informações', 'informacao', '[informações]', { language: 'pt' }],
    ['Müller', 'mueller', '[Müller]', { language: 'de' }],
    ['Mueller', 'müller', '[Mueller]', { language: 'de' }],
    ['Århus', 'aarhus', '[Århus]'],
    ['りんご', 'リンゴ', '[りんご]'],
    ['リンゴ', 'りんご', '[リンゴ]'],
    ['Fahrradhelm', 'helm', 'Fahrrad[helm]', { language: 'de', infix: true }],
    ['Straßenkarte', 'karte', 'Straßen[karte]', { language: 'de', infix: true }],
    ['INV009381', '9381', 'INV00[9381]', { infix: true }],
  ])('finds %j by %j', async (title, typed, expected, options) => {
    const conn = await titles([title, 'something else'], options);
    expect(await marked(conn, conn.queryText(typed, STRICTLY))).toEqual([expected]);
  });

  it.each(['갤러', '갤럭ㅅ', '갤럭시'])('finds a Korean word while %s is being composed', async (typed) => {
    const conn = await titles(['삼성 갤럭시', '서울 식당']);
    const { hits } = await conn.search(conn.queryText(typed, { partial: true }));
    expect(hits.map(({ id }) => id)).toEqual([0]);
  });

  it('puts whole words above infixes', async () => {
    const conn = await titles(['Fahrradhelm', 'ein roter Helm aus Stahl'], { language: 'de', infix: true });
    expect((await conn.search(conn.queryText('helm'))).hits.map(({ id }) => id)).toEqual([1, 0]);
  });
});
