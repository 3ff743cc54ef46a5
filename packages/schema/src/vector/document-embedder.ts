import { vectorPart, type Document, type DocumentId, type StoredDocument } from 'xapling/core';
import { vectorFault, vectorIn } from 'xapling/core/internal';
import { ValidationError } from '../model/errors.js';
import type { Field } from '../model/field.js';
import { getProperty } from '../model/properties.js';
import { readStored } from '../model/stored-entity.js';
import { digestOf, EMBEDDED } from '../model/stored-vectors.js';
import { callEmbed, checkedEmbed, EmbeddingError, reasonOf, type Embed } from './embed.js';

/** The most texts in one call. */
const BATCH = 64;
/** After so many texts in a row have failed on their own, the fault is taken to be the service's and not theirs. */
const FAILURES_OF_AN_OUTAGE = 2;

/** A document whose vectors are to be made. */
export interface ToEmbed {
  /** What error messages call the entity. */
  readonly label: string;
  readonly id: DocumentId | undefined;
  readonly texts: ReadonlyMap<Field, string>;
  /** Any earlier version of it. Where that had the same text, its vector is used again. */
  readonly previous: StoredDocument | undefined | Promise<StoredDocument | undefined>;
}

interface Job extends ToEmbed {
  readonly vectors: Map<Field, ArrayLike<number>>;
  resolve(attach: (document: Document) => Document): void;
  reject(error: unknown): void;
}

type Outcome = { readonly vector: unknown } | { readonly cause: unknown };

/** Makes documents' vectors. Those asked for at the same time share calls of `embed`, which run one at a time. */
export class DocumentEmbedder {
  readonly embed: Embed | undefined;
  /** Whether any text has needed `embed` so far. */
  hasCalled = false;
  readonly #waiting: Job[] = [];
  #isWorking = false;
  /** The last call's vectors, since a change to many documents, or one made again at its commit, repeats its text. */
  #recent = new Map<string, Outcome>();

  constructor(embed: Embed | undefined) {
    this.embed = checkedEmbed(embed);
  }

  /** Resolves to a function that gives the document its vectors. One document's failure does not touch the others. */
  vectorsFor(wanted: ToEmbed): Promise<(document: Document) => Document> {
    const result = new Promise<(document: Document) => Document>((resolve, reject) => {
      this.#waiting.push({ ...wanted, vectors: new Map(), resolve, reject });
    });
    // The caller may come to await it long after it has failed.
    for (const promise of [result, Promise.resolve(wanted.previous)]) promise.catch(() => undefined);
    if (!this.#isWorking) void this.#work();
    return result;
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    await Promise.resolve();
    while (this.#waiting.length > 0) {
      const jobs = this.#waiting.splice(0, BATCH);
      await this.#run(jobs).catch((error: unknown) => jobs.forEach((job) => job.reject(error)));
    }
    this.#isWorking = false;
  }

  async #run(jobs: readonly Job[]): Promise<void> {
    const outcomes = new Map<string, Outcome>();
    const unknown = new Set<string>();
    for (const job of jobs) {
      const previous = await job.previous;
      for (const [field, text] of job.texts) {
        const kept = previous && keptVector(previous, field, text);
        const recent = this.#recent.get(text);
        if (kept) job.vectors.set(field, kept);
        else if (recent) outcomes.set(text, recent);
        else if (text !== '') unknown.add(text);
      }
    }
    this.hasCalled ||= unknown.size > 0;
    if (this.embed) await embedEach(this.embed, [...unknown], outcomes);
    this.#recent = new Map();
    for (const job of jobs) {
      try {
        for (const [field, text] of job.texts) {
          if (text === '' || job.vectors.has(field)) continue;
          job.vectors.set(field, vectorOf(job, field, outcomes.get(text)));
          this.#recent.set(text, { vector: job.vectors.get(field) });
        }
        const parts = [...job.vectors].map(([field, vector]) => vectorPart(field.vector!.space, vector));
        job.resolve((document) => parts.reduce((filled, part) => filled.setPart(...part), document));
      } catch (error) {
        job.reject(error);
      }
    }
  }
}

/** What `read` makes of each item, as many at a time as fill a call of `embed`. Those before a failure are still given. */
export async function* inGroups<Item, Read>(
  items: Iterable<Item> | AsyncIterable<Item>,
  read: (item: Item) => Read,
): AsyncIterable<Read[]> {
  const group: Read[] = [];
  try {
    for await (const item of items) if (group.push(read(item)) === BATCH) yield group.splice(0);
  } finally {
    if (group.length > 0) yield group;
  }
}

function keptVector(previous: StoredDocument, field: Field, text: string): Float32Array | undefined {
  const digests = (readStored(previous)[EMBEDDED] ?? {}) as object;
  return getProperty(digests, field.name) === digestOf(text)
    ? vectorIn(previous.parts, field.vector!.space)
    : undefined;
}

/** A call that fails is made again for each half of its texts, until the text that is at fault stands alone. */
async function embedEach(embed: Embed, texts: readonly string[], outcomes: Map<string, Outcome>): Promise<void> {
  const failures: Outcome[] = [];
  const attempt = async (some: readonly string[]): Promise<void> => {
    if (failures.length >= FAILURES_OF_AN_OUTAGE) return some.forEach((text) => outcomes.set(text, failures[0]));
    try {
      const vectors = await callEmbed(embed, some);
      some.forEach((text, i) => outcomes.set(text, { vector: vectors[i] }));
      failures.length = 0;
    } catch (cause) {
      if (some.length > 1) {
        await attempt(some.slice(0, some.length >>> 1));
        return attempt(some.slice(some.length >>> 1));
      }
      outcomes.set(some[0], { cause });
      failures.push({ cause });
    }
  };
  for (let from = 0; from < texts.length; from += BATCH) {
    await attempt(texts.slice(from, from + BATCH));
  }
}

function vectorOf({ label, id }: Job, { name, vector }: Field, outcome: Outcome | undefined): Float32Array {
  const place = `${label} ${id === undefined ? 'without an id' : JSON.stringify(id)}`;
  if (!outcome) {
    const problem = `"${name}" is made from ${vector!.from!.join(', ')}, and there is no function to make it.`;
    throw new EmbeddingError(`${place}: ${problem} Give the option embed, or the vector itself.`, { id, field: name });
  }
  if ('cause' in outcome) {
    const problem = `embed failed for "${name}": ${reasonOf(outcome.cause)}.`;
    const message = `${place}: ${problem} The document was not written, so write it again.`;
    throw new EmbeddingError(message, { id, field: name, cause: outcome.cause });
  }
  const fault = vectorFault(outcome.vector, vector!.space);
  if (!fault) return new Float32Array(outcome.vector as ArrayLike<number>);
  throw new ValidationError(label, id, [{ field: name, message: `${name}, as embed made it, ${fault}.` }]);
}
