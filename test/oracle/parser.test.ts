import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  DateRangeProcessor,
  Document,
  Enquire,
  NumberRangeProcessor,
  QueryParser,
  QuerySyntaxError,
  RangeProcessor,
  SimpleStopper,
  TermGenerator,
  WritableDatabase,
  type Database,
  type ParsedQuery,
  type StemStrategy,
} from 'xapling/core';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { close } from './engine.js';
import { QueryStrings, type ParserCase } from './query-strings.js';
import { askXapian } from './xapian.js';

/** Set it to try other strings. */
const SEED = Number(process.env.XAPLING_SEED ?? 1);

type Hits = [id: number, weight: number][];

interface Answer {
  error?: string;
  description: string;
  /** Whether the query is the one that the string gives with no flags. */
  isPlainWords: boolean;
  hits: Hits;
  /** Our query, on Xapian's matcher. */
  hitsOfOurs: Hits;
  terms: string[];
  stopList: string[];
  corrected: string;
}

const synonyms = [
  ['program', 'software'],
  ['program', 'library'],
  ['Zcopi', 'Zreproduc'],
  ['Swork', 'Slicense'],
  ['source code', 'object'],
  ['free software', 'gnu'],
  ['free software foundation', 'mozilla'],
];
const spellings = ['license', 'software', 'distribute', 'copyright', 'conditions', 'modified'].map(
  (word, i) => [word, i + 1] as const,
);

function readRecords(random: Random) {
  return ['GPL-2', 'GPL-3', 'MPL-2.0', 'Apache-2.0'].flatMap((licence) =>
    readFileSync(`/usr/share/common-licenses/${licence}`, 'utf8')
      .split(/\n\s*\n/)
      .map((paragraph) =>
        paragraph
          .replace(/\b[a-z]\.[a-z]\b/gi, '')
          .trim()
          .split(/\s+/),
      )
      .filter((words) => words.length > 8)
      .map((words) => ({
        texts: [
          ['', words.join(' ')],
          ['S', words.slice(0, 12).join(' ')],
          ['XE', words.slice(-12).join(' ')],
        ],
        unspaced: random.pick(['', '', '搜索引擎', '索搜']),
        labels: [`XL:${licence}`, ...random.sample(words, 8).map((word) => `K${word.toLowerCase()}`)],
        values: [
          random.int(0, 400) / 4,
          random.int(0, 100),
          `${random.int(1970, 2069)}0${random.int(1, 9)}15`,
          words[3].toLowerCase(),
        ],
      })),
  );
}

/** In several segments, with deleted documents among them. */
async function indexRecords(records: ReturnType<typeof readRecords>, stemStrategy: StemStrategy): Promise<Database> {
  const writer = await WritableDatabase.open(':memory:');
  const generator = new TermGenerator({ stemmer: 'en', stemStrategy });
  const unstemmed = new TermGenerator();
  for (const [i, { texts, unspaced, labels, values }] of records.entries()) {
    const doc = new Document();
    for (const [prefix, text] of texts) generator.indexText(doc, text, { prefix }).increaseTermPosition();
    // Xapian would stem the n-grams too, which changes documents' lengths.
    unstemmed.termPosition = generator.termPosition;
    unstemmed.indexText(doc, unspaced);
    for (const label of labels) doc.addBooleanTerm(label);
    values.forEach((value, slot) => doc.setValue(slot, value));
    await writer.addDocument(doc, i + 1);
    if (i % 10 === 0) await writer.addDocument(doc, -1 - i);
    if (i === 150 || i === 200) await writer.commit();
  }
  await writer.commit();
  for (let i = 0; i < records.length; i += 10) await writer.deleteDocument(-1 - i);
  for (const [key, synonym] of synonyms) await writer.addSynonym(key, synonym);
  for (const [word, frequency] of spellings) await writer.addSpelling(word, frequency);
  await writer.commit();
  const reader = await writer.reader();
  await writer.close();
  return reader;
}

function parse(database: Database, stemStrategy: StemStrategy, setup: ParserCase): ParsedQuery | undefined {
  const { text, flags, defaultOp, defaultPrefix, stopWords, monthFirst } = setup;
  const stopper = new SimpleStopper(stopWords);
  const parser = new QueryParser({ database, stemmer: 'en', stemStrategy, defaultOp, flags, stopper })
    .addPrefix('head', 'S')
    .addPrefix('start', 'S')
    .addPrefix('both', 'S')
    .addPrefix('both', 'XE')
    .addBooleanPrefix('licence', 'XL')
    .addBooleanPrefix('terms', 'XL')
    .addBooleanPrefix('has', 'K', { grouping: '' })
    .addRangeProcessor(new NumberRangeProcessor(0, { prefix: '$', repeated: true }))
    .addRangeProcessor(new NumberRangeProcessor(1, { suffix: 'kg' }))
    .addRangeProcessor(new DateRangeProcessor(2, { prefer: monthFirst ? 'monthFirst' : 'dayFirst' }))
    .addRangeProcessor(new RangeProcessor(3, { prefix: 'word:' }));
  try {
    return parser.parse(text, { defaultPrefix });
  } catch (error) {
    if (error instanceof QuerySyntaxError) return undefined;
    throw error;
  }
}

const sameIds = (a: Hits, b: Hits) => a.length === b.length && a.every(([id], i) => id === b[i][0]);
const sameWeights = (a: Hits, b: Hits) => a.every(([, weight], i) => close(weight, b[i][1]));

async function difference(
  db: Database,
  text: string,
  parsed: ParsedQuery | undefined,
  answer: Answer,
): Promise<string | undefined> {
  if (!parsed || answer.error) return !parsed === !!answer.error ? undefined : 'only one parser refuses it';
  if (!sameIds(answer.hitsOfOurs, answer.hits)) return "other matches, on Xapian's matcher";
  if (!sameWeights(answer.hitsOfOurs, answer.hits)) return "other weights, on Xapian's matcher";
  if (String([...new Set(answer.terms)].sort()) !== String(parsed.query.terms().sort())) return 'other terms';
  // When Xapian reads a string again as plain words, it keeps the first stop list and drops the correction.
  if (!answer.isPlainWords || /^[a-z ]*$/.test(text)) {
    if (String([...answer.stopList].sort()) !== String([...parsed.stopList].sort()))
      return `the stop list is not ${answer.stopList}`;
    if (((await parsed.correctedQuery()) ?? '') !== answer.corrected) return `not corrected to "${answer.corrected}"`;
  }

  const { items } = await new Enquire(db, parsed.query).getMSet(0, db.documentCount);
  const hits = items.map(({ id, weight }): Hits[number] => [id as number, weight]).sort((a, b) => a[0] - b[0]);
  if (!sameIds(hits, answer.hits)) return 'other matches';
  // Xapian estimates the term frequency of a synonym, and we count it.
  return answer.description.includes('SYNONYM') || sameWeights(hits, answer.hits) ? undefined : 'other weights';
}

describeWith('xapian', "the query parser beside Xapian's", () => {
  test.each([
    ['some', 2000],
    ['none', 300],
    ['someFullPos', 300],
    ['all', 300],
    ['allZ', 300],
  ] as const)(
    'with the stemming strategy %s, %i strings give the same matches, weights, stop list and correction',
    async (stemStrategy, count) => {
      const random = new Random(SEED + stemStrategy.length * 1000 + count);
      const records = readRecords(random);
      await using db = await indexRecords(records, stemStrategy);
      // Under allZ, n-grams have a Z here, and none in Xapian's parser.
      const unspaced = stemStrategy === 'allZ' ? [] : [', 搜索', '"索引",'];
      const extras = ['source code', 'free software', 'free software foundation', ...unspaced];
      const strings = new QueryStrings(
        random,
        records.map(({ texts }) => texts[0][1]),
        extras,
      );
      const cases = random.array(count, () => strings.next());
      const compare = async (asked: ParserCase[], { byParts }: { byParts: boolean }) => {
        const parsed = asked.map((setup) => parse(db, stemStrategy, setup));
        const answers = askXapian<Answer[]>('query_parser.py', {
          ...{ records, stemStrategy, synonyms, spellings, byParts },
          cases: asked.map((setup, i) => ({ ...setup, ours: parsed[i]?.query })),
        });
        const faults = new Map<ParserCase, string>();
        for (const [i, answer] of answers.entries()) {
          const fault = await difference(db, asked[i].text, parsed[i], answer);
          const trees = `ours ${parsed[i]?.query}\n  theirs ${answer.error ?? answer.description}`;
          if (fault) faults.set(asked[i], `${fault}: ${JSON.stringify(asked[i])}\n  ${trees}`);
        }
        return { answers, faults };
      };

      const { answers, faults } = await compare(cases, { byParts: false });
      // Xapian's matcher can lose part of an OR under MAX, and add the weight of a phrase that does not match under OR.
      // The few strings that differ must agree with the weights that Xapian gives to their parts.
      const left = faults.size === 0 ? faults : (await compare([...faults.keys()], { byParts: true })).faults;
      expect([...left.values()].slice(0, 8).join('\n'), `${left.size} differ`).toBe('');
      expect(faults.size).toBeLessThan(count / 40);
      expect(answers.filter(({ hits }) => hits?.length > 0).length).toBeGreaterThan(count / 2);
      expect(answers.filter(({ corrected }) => corrected).length).toBeGreaterThan(0);
      expect(answers.filter(({ error }) => error).length).toBeGreaterThan(0);
    },
    120_000,
  );
});
