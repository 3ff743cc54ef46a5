import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  Document,
  foldWord,
  SimpleStopper,
  TermGenerator,
  type DocumentTerm,
  type StemStrategy,
  type StopStrategy,
} from 'xapling/core';
import { Random } from '../support/random.js';
import { describeWith, sharedData } from '../support/requirements.js';
import { askXapian } from './xapian.js';

interface Case {
  stemmer: string;
  stemStrategy: StemStrategy;
  stopStrategy: StopStrategy;
  stopWords: string[];
  maxWordLength: number;
  nGrams: boolean;
  pieces: { text: string; prefix: string; wdf: number; positions: boolean }[];
}

interface Answer {
  terms: DocumentTerm[];
  termPosition: number;
}

function plainCase(text: string, changes: Partial<Case> = {}): Case {
  const pieces = [{ text, prefix: '', wdf: 1, positions: true }];
  return {
    stemmer: 'none',
    stemStrategy: 'some',
    stopStrategy: 'none',
    stopWords: [],
    maxWordLength: 64,
    nGrams: true,
    pieces,
    ...changes,
  };
}

function ours({ stopWords, pieces, ...options }: Case): Answer {
  const generator = new TermGenerator({ ...options, stopper: new SimpleStopper(stopWords) });
  const doc = new Document();
  for (const { text, ...piece } of pieces) generator.indexText(doc, text, piece).increaseTermPosition();
  return { terms: doc.termList(), termPosition: generator.termPosition };
}

const theirs = (cases: Case[]) => askXapian<Answer[]>('term_generator.py', cases);

function expectAgreement(cases: Case[]) {
  theirs(cases).forEach((answer, i) => {
    const actual = ours(cases[i]);
    if (JSON.stringify(actual) !== JSON.stringify(answer)) expect(actual, JSON.stringify(cases[i])).toEqual(answer);
  });
}

/** Whether a text has a dotted run of letters that are not all capitals, or a `++` before a digit. */
function meetsDifference(text: string): boolean {
  const dotted = text.match(/(?<![a-z0-9_])[a-z](?:\.[a-z])+/gi) ?? [];
  return dotted.some((run) => /[a-z]/.test(run)) || /\+\+\d/.test(text);
}

function randomCase(random: Random, texts: string[]): Case {
  return {
    stemmer: 'english',
    stemStrategy: random.pick(['none', 'some', 'someFullPos', 'all', 'allZ'] as const),
    stopStrategy: random.pick(['none', 'stemmed', 'all'] as const),
    stopWords: ['the', 'a', 'of', 'is', 'libraries', 'provides'],
    maxWordLength: random.pick([64, 64, 8]),
    nGrams: true,
    pieces: texts.map((text) => ({
      text,
      prefix: random.pick(['', 'S', 'XT']),
      wdf: random.int(0, 3),
      positions: random.chance(0.8),
    })),
  };
}

describeWith(['xapian', 'shared'], 'TermGenerator on real text', () => {
  it('gives the terms, wdf and positions that Xapian does', () => {
    const random = new Random(3);
    const lines = gunzipSync(readFileSync(sharedData('debian.jsonl.gz')))
      .toString()
      .trimEnd()
      .split('\n');
    const cases = random
      .sample(lines, 4000)
      .map((line) => JSON.parse(line) as { title: string; body: string })
      .map(({ title, body }) => [title, body])
      .filter((texts) => texts.every((text) => /^[\n -~’]*$/.test(text) && !meetsDifference(text)))
      .map((texts) => randomCase(random, texts));
    expect(cases.length).toBeGreaterThan(3400);
    expectAgreement(cases);
  });
});

describeWith('xapian', 'TermGenerator', () => {
  it('cuts random punctuation as Xapian does', () => {
    const random = new Random(4);
    const pieces = [..."ABC  12..,;'&+#_-/@’", 'cats', 'Running', '++', 'ж'.repeat(3)];
    const texts = random.array(5000, () => random.array(random.int(1, 12), () => random.pick(pieces)).join(''));
    const cases = texts.filter((text) => !meetsDifference(text)).map((text) => plainCase(text));
    expect(cases.length).toBeGreaterThan(4500);
    expectAgreement(cases);
  });

  it('makes the same n-grams, and the same whole runs without them', () => {
    const texts = ['Kysely搜索引擎 is 好', '東京の天気、大阪のホテル', '검색 엔진 2024年'];
    expectAgreement(texts.flatMap((text) => [plainCase(text), plainCase(text, { nGrams: false })]));
  });

  it('gives the same stems in other languages, but for their accents', () => {
    const texts = {
      danish: 'børnene læste bøgerne undervisningen',
      dutch: 'de kinderen lazen mogelijkheden lichamelijke boeken',
      finnish: 'lapset lukivat kirjoja taloissamme',
      french: 'les généralités étaient aimées continuellement chevaux gâteaux',
      german: 'die häuser aufeinanderfolgenden möglichkeiten straßen',
      hungarian: 'gyerekek könyveket házakban olvastak',
      italian: 'abbandonarono città bellissime possibilità',
      norwegian: 'barna leste bøkene mulighetene',
      porter: 'generalizations running skies',
      portuguese: 'informações crianças bibliotecas rapidamente',
      romanian: 'copiilor bibliotecile absolutamente',
      russian: 'важнейшими книгами читали новый',
      spanish: 'información canciones corriendo rápidamente',
      swedish: 'barnen läste böckerna möjligheterna',
      turkish: 'kitapları çocukların evlerinde',
    };
    const cases = Object.entries(texts).map(([stemmer, text]) => plainCase(text, { stemmer, stemStrategy: 'all' }));
    theirs(cases).forEach(({ terms }, i) => {
      const stems = ours(cases[i]).terms.map(({ term }) => term);
      expect(stems, cases[i].stemmer).toEqual(terms.map(({ term }) => foldWord(term)).sort());
    });
  });

  it('differs where the manual says', () => {
    const differences = [
      { text: 'Gâteau', xapian: ['gâteau'], xapling: ['gateau'] },
      { text: 'e.g.', xapian: ['e', 'g'], xapling: ['eg'] },
      { text: 'C++17', xapian: ['17', 'c'], xapling: ['17', 'c++'] },
      { text: 'a 🍕', xapian: ['a'], xapling: ['a', '🍕'] },
      { text: 'ไทย', xapian: ['ไทย'], xapling: ['ท', 'ทย', 'ย', 'ไ', 'ไท'] },
      { text: '猫', stemmer: 'en', xapian: ['Z猫', '猫'], xapling: ['猫'] },
    ];
    const cases = differences.map(({ text, stemmer = 'none' }) => plainCase(text, { stemmer }));
    theirs(cases).forEach(({ terms }, i) => {
      expect(terms.map(({ term }) => term)).toEqual(differences[i].xapian);
      expect(ours(cases[i]).terms.map(({ term }) => term)).toEqual(differences[i].xapling);
    });
  });
});
