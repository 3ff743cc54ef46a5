import { describe, expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { Stem } from '../analysis/stem.js';
import { InvalidArgumentError } from '../errors.js';
import { Query } from '../query/query.js';
import { highlight, highlightParts, matchSpans, snippet, snippetParts } from './snippet.js';

const stemmer = new Stem('en');
const marks = { before: '[', after: ']' };
const filler = (words: number) => 'the cat sat on the mat and '.repeat(words / 7);

describe('highlight', () => {
  it.each<[string, Query, string]>([
    ['a word in any case', Query.term('oak'), '[Oak], [OAK], oaks'],
    ['a word as it was written', Query.term('gateau'), '[Ga\u0302teau] [GÂTEAU]'],
    ['stems', Query.term('Zrun'), '[Running] [runs] rung'],
    ['a phrase, but not its words elsewhere', Query.phrase(['the', 'end']), 'the start, [The End], end'],
    ['a phrase with a window', Query.phrase(['a', 'c'], { window: 3 }), 'c [a] b [c] a b b c'],
    ['near words in any order', Query.near(['a', 'c'], { window: 3 }), '[c] b [a] b b b a'],
    ['a repeated near word only when it is there twice', Query.near(['a', 'a'], { window: 2 }), 'a b [a] [a]'],
    [
      'a phrase of alternatives',
      Query.phrase([Query.or(['red', 'blue']), Query.wildcard('ca')]),
      '[blue car] [red cat] red dog',
    ],
    ['wildcards', Query.wildcard('data'), '[data] [Database] metadata'],
    ['near spellings', Query.editDistance('dargon', { distance: 1 }), '[dragon] [jargon] wagon'],
    ['nothing that is excluded', Query.andNot('a', 'b'), '[a] b'],
    ['nothing that only filters', Query.filter('a', Query.phrase(['a', 'b'])), '[a] b [a]'],
    ['nothing without weight', Query.and(['a', Query.scale(Query.term('b'), 0)]), '[a] b'],
    ['optional words', Query.andMaybe('a', 'b'), '[a] [b]'],
    ['pairs of unspaced characters', Query.term('搜索'), 'Kysely[搜索]引擎 搜 索'],
    ['one unspaced character', Query.term('索'), '搜[索]引擎'],
    ['overlapping pairs as one', Query.and(['搜索', '索引']), '[搜索引]擎'],
    ['the part of a word that matched', Query.or(['ecran', 'size', 'mcdonald']), 'l’[écran] max_[size] [McDonald]’s'],
    ['names with symbols', Query.term('c++'), '[C++] C# C'],
    ['reserved names', Query.or(['constructor', '__proto__']), '[constructor] [__proto__] toString'],
  ])('marks %s', (_, query, expected) => {
    expect(highlight(expected.replace(/[[\]]/g, ''), query, { stemmer, ...marks })).toBe(expected);
  });

  it('marks only the terms with the prefix', () => {
    const scope = (prefix: string) => ({ scope: { prefixes: [{ prefix, factor: 1 }], lengths: [] } });
    const query = Query.or([
      'Sone',
      'two',
      'ZSthree',
      'Zfour',
      Query.wildcard('fi', scope('S')),
      Query.wildcard('si', scope('')),
    ]);
    const text = 'one two threes fours five six';
    expect(highlight(text, query, { stemmer, prefix: 'S', ...marks })).toBe('[one] two [threes] fours [five] six');
    expect(highlight(text, query, { stemmer, ...marks })).toBe('one [two] threes [fours] five [six]');
  });

  it('marks unprefixed stems when told where they are', () => {
    expect(highlight('runs', Query.term('run'), { stemmer, stemPrefix: '' })).toBe('<b>runs</b>');
  });

  it('escapes the text, and never marks inside an escape', () => {
    expect(highlight(`<script>x</script> "cat" & AT&T's`, Query.or(['cat', 'amp', 'lt', "at&t's"]))).toBe(
      '&lt;script&gt;x&lt;/script&gt; &quot;<b>cat</b>&quot; &amp; <b>AT&amp;T&#39;s</b>',
    );
  });

  it('gives spans and unescaped parts', () => {
    expect(matchSpans('<a> cat', Query.term('cat'))).toEqual([{ start: 4, end: 7 }]);
    expect(highlightParts('<a> cat', Query.term('cat'))).toEqual([
      { text: '<a> ', match: false },
      { text: 'cat', match: true },
    ]);
  });
});

describe('snippet', () => {
  it('holds a phrase in a text full of its words', () => {
    const text = `${filler(700)}at the end of it ${filler(700)}`;
    expect(snippet(text, Query.phrase(['the', 'end']), { length: 60 })).toMatch(
      /^\.\.\.\w[^<]+<b>the end<\/b>[^<]+\w\.\.\.$/,
    );
  });

  it('prefers different words to one repeated, and heavy words to light', () => {
    const text = `oak oak oak oak ${filler(70)} oak table ${filler(70)} chair ${filler(70)}`;
    const query = Query.or(['oak', 'table', 'chair']);
    expect(snippet(text, query, { length: 40 })).toContain('<b>oak</b> <b>table</b>');
    expect(snippet(text, query, { length: 40, termWeight: (term) => (term === 'chair' ? 9 : 1) })).toContain(
      '<b>chair</b>',
    );
  });

  it('starts at a sentence when one is near', () => {
    const text = `${filler(70)}so on. "An oak stood there." ${filler(70)}`;
    expect(snippet(text, Query.term('oak'), { length: 60 })).toMatch(/^\.\.\.&quot;An <b>oak<\/b> stood/);
  });

  it('does not start inside an address', () => {
    const text = 'Ask ann+cakes@example.com about the oven today';
    expect(snippet(text, Query.term('oven'), { length: 42 })).toBe('...about the <b>oven</b> today');
  });

  it('breaks ties by the background model', () => {
    const text = `${filler(70)} oak ${filler(70)} magnificent centuries-old oak overshadowing everything ${filler(70)}`;
    const query = Query.term('oak');
    expect(snippet(text, query, { length: 60 })).toContain('overshadowing');
    expect(snippet(text, query, { length: 60, backgroundModel: false })).not.toContain('overshadowing');
    expect(snippet(text, query, { length: 60, backgroundModel: (word) => Number(word === 'cat') })).not.toContain(
      'overshadowing',
    );
  });

  it('takes the first whole match unless exhaustive', () => {
    const text = `${filler(70)} first oak ${filler(70)} oak oak ${filler(70)}`;
    expect(snippet(text, Query.term('oak'), { length: 50, exhaustive: false })).toContain('first <b>oak</b>');
    expect(snippet(text, Query.term('oak'), { length: 50 })).toContain('<b>oak</b> <b>oak</b>');
  });

  it('gives the opening, or nothing, without a match', () => {
    expect(snippet(filler(70), Query.term('oak'), { length: 20, omit: '…' })).toBe('the cat sat on the…');
    expect(snippet('a cat', Query.term('oak'), { emptyWithoutMatch: true })).toBe('');
    expect(snippet('', Query.term('oak'))).toBe('');
  });

  it('cuts scripts without spaces, and words and phrases longer than itself', () => {
    expect(snippet(`${'天气'.repeat(99)}搜索${'很好'.repeat(99)}`, Query.term('搜索'), { length: 20 })).toMatch(
      /^\.{3}\S+<b>搜索<\/b>\S+\.{3}$/,
    );
    expect(snippet('𐐨'.repeat(99), Query.matchAll(), { length: 20 })).toBe('𐐨'.repeat(8) + '...');
    const words = 'one two three four five six seven eight'.split(' ');
    expect(snippet(filler(70) + words.join(' '), Query.phrase(words), { length: 20 })).toBe(
      '...<b>one two three</b>...',
    );
  });

  it('marks a word that the query repeats as often as the limits allow', () => {
    const words = Array<Query>(20_000).fill(Query.term('oak'));
    for (const query of [Query.or(words), Query.phrase(words), Query.near(words)]) {
      expect(snippet('oak, elm. '.repeat(2000), query, { length: 12, omit: '' })).toBe('<b>oak</b>, elm.');
    }
  });

  it('refuses a length that is not one', () => {
    expect(() => snippet('a', Query.term('a'), { length: NaN })).toThrow(InvalidArgumentError);
  });

  it('is a piece of the text, within its length, with as many different words as any piece that long', () => {
    const random = new Random(5);
    const vocabulary = [
      'a',
      'of',
      'cat',
      'oak',
      'elm',
      'yew',
      'lengthier',
      'é',
      '搜索',
      '𐐨𐐨',
      '<i>',
      '(so)',
      'end.',
      '-----',
    ];
    const wanted = ['oak', 'elm', 'yew'];
    const variety = (text: string) => wanted.filter((word) => text.includes(word)).length;
    for (let round = 0; round < 1500; round++) {
      const text = random.array(random.int(0, 60), () => random.zipf(vocabulary)).join(' ');
      const length = random.int(5, 90);
      const parts = snippetParts(text, Query.or(wanted), { length, omit: '…' });
      const shown = parts.map((part) => part.text).join('');
      const label = JSON.stringify({ text, length, shown });
      expect(shown.length, label).toBeLessThanOrEqual(length);
      expect(text, label).toContain(shown.replaceAll('…', ''));
      expect(shown, label).not.toMatch(/\p{Surrogate}/u);
      expect(
        parts.filter(({ match }) => match).map((part) => part.text),
        label,
      ).toEqual(shown.match(/oak|elm|yew/g) ?? []);
      const best = Math.max(
        0,
        ...Array.from({ length: text.length }, (_, at) => variety(text.slice(at, at + length - 2))),
      );
      expect(variety(shown), label).toBeGreaterThanOrEqual(best);
    }
  });
});
