import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export interface Text {
  readonly id: string;
  readonly title: string;
  readonly body: string;
}

export interface Question {
  /** A query string, or the id of the document to find others like. */
  readonly input: string;
  readonly relevant: ReadonlySet<string>;
  /** Questions are split in two, to show how much of a difference is chance. */
  readonly half: 0 | 1;
}

export interface Task {
  readonly name: string;
  readonly kind: 'search' | 'similar';
  readonly documents: readonly Text[];
  readonly questions: readonly Question[];
}

interface Judged {
  readonly documents: readonly Text[];
  readonly queries: readonly { readonly text: string; readonly relevant: readonly string[] }[];
}

interface Package extends Text {
  readonly source: string;
  readonly tags: readonly string[];
}

/** The Debtags facets that say what a package is about, rather than how it is built. */
const SUBJECT_TAG =
  /^(use|works-with|works-with-format|field|game|protocol|network|sound|mail|security|admin|hardware|web|science|biology)::/;

const read = (path: string): string => gunzipSync(readFileSync(path)).toString();
const halfOf = (index: number): 0 | 1 => (index % 2 === 0 ? 0 : 1);

/** A judged collection's queries; and, for each with several answers, the first three as sources for the others. */
export function judgedTasks(name: string, path: string): Task[] {
  const { documents, queries } = JSON.parse(read(path)) as Judged;
  const searches = queries.map(({ text, relevant }, i) => ({
    input: text,
    relevant: new Set(relevant),
    half: halfOf(i),
  }));
  const sources = queries.flatMap(({ relevant }, i) =>
    (relevant.length < 2 ? [] : relevant.slice(0, 3)).map((input) => ({
      input,
      relevant: new Set(relevant.filter((id) => id !== input)),
      half: halfOf(i),
    })),
  );
  return [
    { name: `${name} search`, kind: 'search', documents, questions: searches },
    { name: `${name} more like this`, kind: 'similar', documents, questions: sources },
  ];
}

/** The tasks of the Cranfield collection. */
export function cranfieldTasks(path: string): Task[] {
  return judgedTasks('Cranfield', path);
}

/**
 * Two tasks on Debian's tagged packages, one for each source package, since siblings share their text. The first finds
 * a long description by its one-line summary. In the second, packages are alike if half their subject tags are common.
 */
export function debianTasks(path: string): Task[] {
  const bySource = new Map<string, Package>();
  for (const line of read(path).trim().split('\n')) {
    const entry = JSON.parse(line) as Package;
    if (entry.tags.length > 0 && !bySource.has(entry.source)) bySource.set(entry.source, entry);
  }
  const packages = [...bySource.values()];
  const knownItems = packages
    .filter((_, i) => i % 12 === 0)
    // Summaries are prose, so their punctuation and capitals are not meant as query syntax.
    .map(({ id, title }, i) => ({
      input: title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, ' '),
      relevant: new Set([id]),
      half: halfOf(i),
    }));
  return [
    {
      name: 'Debian known item',
      kind: 'search',
      documents: packages.map(({ id, body }) => ({ id, title: '', body })),
      questions: knownItems,
    },
    { name: 'Debian more like this', kind: 'similar', documents: packages, questions: alikeByTags(packages) },
  ];
}

function alikeByTags(packages: readonly Package[]): Question[] {
  const tagged = packages
    .map(({ id, tags }, i) => ({ id, i, tags: tags.filter((tag) => SUBJECT_TAG.test(tag)) }))
    .filter(({ tags }) => tags.length > 0);
  const alike = (a: readonly string[], b: readonly string[]): boolean =>
    3 * a.filter((tag) => b.includes(tag)).length >= a.length + b.length;
  return tagged
    .filter(({ i, tags }) => i % 4 === 0 && tags.length > 1)
    .map(({ id, tags }, i) => ({
      input: id,
      relevant: new Set(tagged.filter((other) => other.id !== id && alike(tags, other.tags)).map((other) => other.id)),
      half: halfOf(i),
    }))
    .filter(({ relevant }) => relevant.size > 0);
}
