import { readFileSync } from 'node:fs';
import { Document, WritableDatabase, type Database, type Value } from 'xapling/core';
import { Random } from '../support/random.js';

/** Every Debian system has these, and so has every machine with Debian's Xapian. */
const LICENCES = ['Apache-2.0', 'Artistic', 'CC0-1.0', 'GFDL-1.3', 'GPL-2', 'GPL-3', 'LGPL-2.1', 'MPL-2.0'];

/** Set it to try other corpora and trees. */
export const SEED = Number(process.env.XAPLING_SEED ?? 1);

/** Some documents have no `number` and no `word`; all have a `licence` and an `initial`. */
export const SLOT = { number: 0, word: 1, licence: 2, initial: 3 } as const;

export interface Paragraph {
  readonly id: number;
  readonly words: readonly string[];
  /** A boolean term. */
  readonly label: string;
  /** By slot. */
  readonly values: readonly (Value | null)[];
}

/** A paragraph adds or replaces a document, and an id alone deletes one. */
export type Change = Paragraph | { readonly id: number };

export interface Corpus {
  readonly commits: readonly (readonly Change[])[];
  /** What is left after the last commit. */
  readonly live: readonly Paragraph[];
}

/**
 * The licences' paragraphs, written in commits of falling size with deletions and replacements among them. Each of the
 * `cuts` is another way to divide the text into documents.
 */
export function licenceCorpus(seed: number, cuts: readonly RegExp[] = [/\n\s*\n/]): Corpus {
  const random = new Random(seed);
  return corpusOf(
    LICENCES.flatMap((licence) => cuts.flatMap((cut) => paragraphs(licence, cut, random))),
    random,
  );
}

export function corpusOf(all: Omit<Paragraph, 'id'>[], random: Random): Corpus {
  const waiting = random.shuffle(all);
  const live = new Map<number, Paragraph>();
  const commits: Change[][] = [];
  let nextId = 1;
  while (waiting.length > 0) {
    const touched = random.sample([...live.keys()], 12);
    const commit: Change[] = touched.splice(0, 8).map((id) => ({ id }));
    for (const paragraph of waiting.splice(0, Math.max(12, Math.ceil(waiting.length * 0.6)))) {
      commit.push({ ...paragraph, id: touched.pop() ?? nextId++ });
    }
    for (const change of commit) {
      live.delete(change.id);
      if ('words' in change) live.set(change.id, change);
    }
    commits.push(commit);
  }
  return { commits, live: [...live.values()] };
}

function paragraphs(licence: string, cut: RegExp, random: Random): Omit<Paragraph, 'id'>[] {
  return readFileSync(`/usr/share/common-licenses/${licence}`, 'utf8')
    .split(cut)
    .map((text) => [...(text.toLowerCase().match(/[a-z]+/g) ?? [])])
    .filter((words) => words.length > 0)
    .map((words) => paragraphOf(words, licence, random));
}

export function paragraphOf(words: string[], licence: string, random: Random): Omit<Paragraph, 'id'> {
  return {
    words,
    label: `K${licence}`,
    values: [
      random.chance(0.8) ? random.int(0, 40) / 4 : null,
      random.chance(0.8) ? words[words.length - 1] : null,
      licence,
      words[0][0],
    ],
  };
}

export async function writeCommits(writer: WritableDatabase, commits: Corpus['commits']): Promise<void> {
  for (const commit of commits) {
    for (const change of commit) {
      await ('words' in change
        ? writer.replaceDocument(change.id, document(change))
        : writer.deleteDocument(change.id));
    }
    await writer.commit();
  }
}

/** Writes the corpus with our engine. Closing the result closes everything. */
export async function indexCorpus({ commits }: Corpus): Promise<Database> {
  const writer = await WritableDatabase.open(':memory:');
  await writeCommits(writer, commits);
  const reader = await writer.reader();
  await writer.close();
  return reader;
}

function document({ id, words, label, values }: Paragraph): Document {
  const doc = new Document().addBooleanTerm(label).addBooleanTerm(`Q${id}`);
  words.forEach((word, i) => doc.addPosting(word, i + 1));
  values.forEach((value, slot) => doc.setValue(slot, value ?? []));
  return doc;
}
