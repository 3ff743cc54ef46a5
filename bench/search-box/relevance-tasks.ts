import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Random } from '../../test/support/random.js';
import type { Collection } from './collection.js';

/** What someone typed, and the documents that they meant. */
export interface Question {
  readonly kind: string;
  readonly text: string;
  readonly relevant: ReadonlySet<string>;
}

/** A collection with questions. */
export interface Task {
  readonly collection: Collection;
  readonly questions: readonly Question[];
}

interface Book {
  readonly id: string;
  readonly title: string;
  readonly authors: readonly string[];
  readonly series?: string;
}

const BOOKS_OF_EACH_KIND = 300;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

const read = (folder: string, name: string): string => gunzipSync(readFileSync(join(folder, name))).toString();
const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+(?:['’]\p{L}+)*/gu) ?? [];

/** Product titles, and shoppers' queries as they were typed. */
export function shopTask(folder: string): Task {
  const { documents, queries } = JSON.parse(read(folder, 'shop.json.gz')) as {
    documents: { id: string; title: string }[];
    queries: { text: string; relevant: string[] }[];
  };
  return {
    collection: {
      name: 'shop',
      text: { title: 1 },
      facets: [],
      documents: () => documents.map(({ id, title }) => ({ id, title })),
    },
    questions: queries.map(({ text, relevant }) => ({ kind: 'shop', text, relevant: new Set(relevant) })),
  };
}

/** One letter dropped, added, changed or swapped with the next. */
function mistype(word: string, random: Random): string {
  const at = random.int(1, word.length - 2);
  const [head, letter, tail] = [word.slice(0, at), word[at], word.slice(at + 1)];
  const other = random.pick(LETTERS);
  return head + random.pick([tail, letter + other + tail, other + tail, tail[0] + letter + tail.slice(1)]);
}

type Typist = (words: string[], book: Book) => string[] | undefined;

/** The ways to type a title. One that does not suit a title gives `undefined`. */
function typists(random: Random, strangers: readonly string[]): Record<string, Typist> {
  const changeLong = (words: string[], least: number, change: (word: string) => string): string[] | undefined => {
    const at = random.pick([...words.keys()].filter((i) => words[i].length >= least && /^[a-z]+$/.test(words[i])));
    return at === undefined ? undefined : words.with(at, change(words[at]));
  };
  return {
    'exact title': (words) => words,
    'first words, cut': (words): string[] | undefined => {
      const first = words.slice(0, random.int(2, 4));
      const last = first[first.length - 1];
      return first.length < 2 || last.length < 4
        ? undefined
        : first.with(-1, last.slice(0, random.int(3, last.length - 1)));
    },
    typo: (words) => changeLong(words, 5, (word) => mistype(word, random)),
    'joined or split': (words): string[] | undefined => {
      const at = random.int(0, words.length - 2);
      if (random.chance(0.5)) return words.length < 2 ? undefined : words.toSpliced(at, 2, words[at] + words[at + 1]);
      return changeLong(words, 6, (word) => word.replace(new RegExp(`^.{${random.int(3, word.length - 3)}}`), '$& '));
    },
    'title and surname': (words, { authors }) => [...words, ...wordsOf(authors[0]).slice(-1)],
    'a word too many': (words, book): string[] | undefined => {
      const stranger = random.pick(strangers);
      const isAbsent = !JSON.stringify(book).toLowerCase().includes(stranger);
      return isAbsent ? words.toSpliced(random.pick([0, words.length]), 0, stranger) : undefined;
    },
  };
}

/**
 * Books, and their titles as people type them. Any book with the same title is a right answer, and for a cut title any
 * whose title starts the same. A word too many is drawn from all the words of all titles.
 */
export function booksTask(folder: string, seed: number): Task {
  const all = read(folder, 'books.jsonl.gz').trim().split('\n');
  const books = new Random(0).shuffle(all.map((line) => JSON.parse(line) as Book));
  const titles = books.map(({ title }) => wordsOf(title).join(' '));
  const strangers = [...new Set(titles.flatMap((title) => title.split(' ')))].filter((word) =>
    /^[a-z]{4,}$/.test(word),
  );
  const random = new Random(seed);
  const questions = Object.entries(typists(random, strangers)).flatMap(([kind, type]) => {
    const found: Question[] = [];
    while (found.length < BOOKS_OF_EACH_KIND) {
      const at = random.int(0, books.length - 1);
      const text = titles[at] && type(titles[at].split(' '), books[at])?.join(' ');
      if (!text) continue;
      const isRight = (title: string): boolean =>
        kind === 'first words, cut' ? title.startsWith(text) : title === titles[at];
      found.push({ kind, text, relevant: new Set(books.filter((_, i) => isRight(titles[i])).map(({ id }) => id)) });
    }
    return found;
  });
  const documents = (): Record<string, unknown>[] =>
    books.map(({ id, title, authors, series }) => ({ id, title, authors, series }));
  return { collection: { name: 'books', text: { title: 3, authors: 1, series: 1 }, facets: [], documents }, questions };
}
