import { foldWord, InvalidArgumentError, Query, RSet, type DocumentId, type EnquireOptions } from 'xapling/core';
import {
  enquire,
  nameList,
  optionalCount,
  optionReader,
  type ResultItem,
  type ResultPage,
  type SearchIndex,
} from 'xapling/core/internal';
import { tagCloud } from 'xapling/facets';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { FieldUsageError } from '../model/errors.js';
import { patternTerms } from './pattern-terms.js';
import { LabelSource, WordSource, type CandidateTerm, type TermSource } from './term-sources.js';
import type { CloudTag, ExpandOptions, ExpandTerm, SignificantTermsOptions, TagCloudOptions } from './types.js';

type Fields = Record<string, unknown>;

/** The options of the search that decide what matches and how well. Its order and its spies have no bearing. */
type Matching = Pick<EnquireOptions, 'weight' | 'refinements' | 'decider' | 'percentCutoff' | 'weightCutoff'>;

interface KnownTerms {
  readonly stated: readonly string[];
  readonly fitsPattern: (term: string) => boolean;
}

const TERM_OPTIONS = { maxTerms: 0, allow: 0, deny: 0 } as const;
export const CLOUD_OPTIONS = { ...TERM_OPTIONS, fields: 0, documents: 0, includeQueryTerms: 0, k: 0 } as const;
const readTermOptions = optionReader<SignificantTermsOptions<Fields>>('significantTerms', TERM_OPTIONS);
const readCloudOptions = optionReader<TagCloudOptions<Fields>>('tagCloud', CLOUD_OPTIONS);
const readExpandOptions = optionReader<ExpandOptions<Fields>>('expand', { ...CLOUD_OPTIONS, ids: 0 });

/** Unranked matches are sampled evenly from this many, since the first few are often all of one kind. */
const SAMPLE_FRAME = 10_000;

/** How many of so many documents must have a term for a cloud to show it. */
function fewestSharing(documents: number): number {
  return documents >= 34 ? 3 : documents >= 10 ? 2 : 1;
}

/** Numbers and single letters say nothing on their own. A Chinese character is shown in its pairs. */
const NOT_A_WORD = /^(?:.|\P{L}*)$/u;

/** Turns ESets into words that people can read, for `expand`, `significantTerms` and tag clouds. */
export class TellingWords {
  readonly #schema: CompiledSchema;
  /** Groups the words of unstemmed fields with those of the stemmed ones. */
  readonly #keyOf: (word: string) => string;

  constructor(schema: CompiledSchema) {
    this.#schema = schema;
    const stemmed = schema.textFields.find(({ text }) => text?.stemmer)?.text;
    this.#keyOf = (word): string => foldWord(stemmed?.stem(word) ?? word);
  }

  /** What `results.expand` returns. `matching` is what the search gave to `Enquire`. */
  async expand(mset: ResultPage, given: ExpandOptions<Fields> | undefined, matching: Matching): Promise<ExpandTerm[]> {
    const options = readExpandOptions(given);
    const { maxTerms = 10, documents, ids } = options;
    const sources = this.#sources(options);
    const { database, query, items } = mset;
    // A first page is what the caller knows as the top hits, even when it is sorted or short.
    const isOnPage = ids !== undefined || (mset.firstItem === 0 && items.length >= (documents ?? 1));
    const hits = isOnPage
      ? items.slice(0, documents ?? 10)
      : await bestMatches(database, query, documents ?? 10, matching);
    const known = options.includeQueryTerms ? undefined : termsOf(query, matching);
    const terms = await this.#terms(database, ids ?? hits.map(({ id }) => id), sources, known);
    return heaviest(terms, maxTerms);
  }

  /** What `results.tagCloud` returns. It is the same for every page and order of a search. */
  tagCloud(mset: ResultPage, options: TagCloudOptions<Fields> | undefined, matching: Matching): Promise<CloudTag[]> {
    return this.tagCloudFor(mset.database, mset.query, options, matching);
  }

  /** What `conn.tagCloud` returns. */
  async tagCloudFor(
    database: SearchIndex,
    query: Query,
    given: TagCloudOptions<Fields> | undefined,
    matching: Matching,
    signal?: AbortSignal,
  ): Promise<CloudTag[]> {
    const options = readCloudOptions(given);
    const { maxTerms = 30, documents = 50 } = options;
    const sources = this.#sources(options);
    const snapshot = database.snapshot();
    const hits = await bestMatches(snapshot, query, documents, matching, signal);
    const known = options.includeQueryTerms ? undefined : termsOf(hits.at(0)?.query ?? query, matching);
    const ids = hits.map(({ id }) => id);
    const terms = await this.#terms(snapshot, ids, sources, known, { k: options.k, forCloud: true });
    const labels = new Set(sources.filter((source) => source instanceof LabelSource).map(({ field }) => field.name));
    const words = terms.filter(({ field, term }) => labels.has(field) || !NOT_A_WORD.test(term));
    // A cloud describes the matches together, but the rare words of any one of them outweigh what they share.
    const shared = words.filter((word) => word.documents >= fewestSharing(ids.length));
    return tagCloud(heaviest(shared.length > 0 ? shared : words, maxTerms));
  }

  /** What `significantTerms` returns. */
  async significantTerms(
    database: SearchIndex,
    ids: readonly DocumentId[],
    options: SignificantTermsOptions<Fields> | undefined,
  ): Promise<ExpandTerm[]> {
    const { maxTerms = 10, allow, deny } = readTermOptions(options);
    const sources = this.#sources({ maxTerms, allow, deny });
    return heaviest(await this.#terms(database.snapshot(), ids, sources, undefined), maxTerms);
  }

  #sources(options: TagCloudOptions<Fields>): TermSource[] {
    optionalCount('maxTerms', options.maxTerms);
    optionalCount('documents', options.documents);
    const schema = this.#schema;
    if (options.fields === undefined) {
      const fields = schema.choose(schema.textFields, options);
      return fields.flatMap((field) => (field.text ? new WordSource(field, field.text, this.#keyOf) : []));
    }
    if (options.allow !== undefined || options.deny !== undefined) {
      throw new InvalidArgumentError('Give either fields, or the fields to allow or deny, not both.');
    }
    return [...new Set(nameList('fields', options.fields))].map((name) => {
      const field = schema.field(name);
      if (field.text && !field.facet) return new WordSource(field, field.text, this.#keyOf);
      if (field.type === 'string' && (field.facet ?? field.exact)) return new LabelSource(field);
      throw new FieldUsageError(name, `"${name}" has no terms to suggest. Name a free-text field or a string facet.`);
    });
  }

  /** Every term of the documents, heaviest first, but for forms of the `known` index terms. */
  async #terms(
    database: SearchIndex,
    ids: Iterable<DocumentId>,
    sources: readonly TermSource[],
    known: KnownTerms | undefined,
    { k = 1, forCloud = false }: { readonly k?: number | undefined; readonly forCloud?: boolean } = {},
  ): Promise<CandidateTerm[]> {
    const rset = new RSet(ids);
    const [eset, stored] = await Promise.all([
      enquire(database, Query.matchNothing()).getESet(Infinity, rset, {
        decider: (term) => sources.some((source) => source.wants(term)),
        // A light word can still be the usual form of a heavy stem.
        minWeight: -Infinity,
        k,
      }),
      database.getStored([...rset]),
    ]);
    const selected = new Set(sources.map(({ field }) => field));
    const entities = stored.flatMap((document) => (document ? [this.#schema.entity(document, selected)] : []));
    const candidates = sources.flatMap((source) =>
      source.candidates(
        eset.items.filter(({ term }) => source.wants(term)),
        entities.flatMap((entity) => this.#schema.valuesOf(entity, source.field)),
        forCloud,
      ),
    );
    const asked = known ? [...known.stated, ...eset.items.map(({ term }) => term).filter(known.fitsPattern)] : [];
    const knownKeys = new Set(asked.flatMap((term) => this.#keysOf(term)));
    return merge(candidates.filter(({ key, weight }) => weight > 0 && !knownKeys.has(key)));
  }

  /** The keys of the candidates, in any field, that are forms of an index term. */
  #keysOf(term: string): string[] {
    const { textFields } = this.#schema;
    const origin = this.#schema.textScope(textFields).describeTerm(term);
    if (!origin) return [term];
    if (origin.stemmed) return [origin.word];
    return [origin.word, ...textFields.map(({ text }) => foldWord(text?.stem(origin.word) ?? origin.word))];
  }
}

/** One term for each key, with the field and spelling of its heaviest candidate and the weight of them all. */
function merge(candidates: CandidateTerm[]): CandidateTerm[] {
  const byWeight = (a: CandidateTerm, b: CandidateTerm): number => b.weight - a.weight || (a.term < b.term ? -1 : 1);
  const byKey = new Map<string, CandidateTerm>();
  for (const next of candidates.sort(byWeight)) {
    const sum = byKey.get(next.key);
    const documents = Math.max(sum?.documents ?? 0, next.documents);
    byKey.set(next.key, sum ? { ...sum, weight: sum.weight + next.weight, documents } : next);
  }
  // Two languages can give one word two stems.
  const shown = new Set<string>();
  return [...byKey.values()].sort(byWeight).filter(({ term }) => !shown.has(term) && shown.add(term));
}

function heaviest(candidates: readonly CandidateTerm[], count: number): ExpandTerm[] {
  return candidates.slice(0, count).map(({ field, term, weight }) => ({ field, term, weight }));
}

/** The index terms that a search asked for. Those that a similarity query chose are news to the caller, and are not. */
function termsOf(query: Query, { refinements }: Matching): KnownTerms {
  const stated = [query, ...(refinements?.values() ?? [])].flatMap((part) => part.terms());
  return { stated, fitsPattern: patternTerms(query) };
}

async function bestMatches(
  database: SearchIndex,
  query: Query,
  count: number,
  { weight, refinements, decider, percentCutoff, weightCutoff }: Matching,
  signal?: AbortSignal,
): Promise<readonly ResultItem[]> {
  const options = { weight, refinements, decider, percentCutoff, weightCutoff };
  const { items } = await enquire(database, query, options).getMSet(0, Math.min(count, database.documentCount), {
    signal,
  });
  if (items.length === 0 || items.length < count || items[0].weight > 0) return items;

  const frame: ResultItem[] = [];
  for await (const item of enquire(database, query, options).matches({ signal })) {
    if (frame.push(item) >= Math.max(SAMPLE_FRAME, count)) break;
  }
  return Array.from(items, (_, i) => frame[Math.floor((i * frame.length) / count)]);
}
