import {
  BoolWeight,
  DocumentNotFoundError,
  IndexNotFoundError,
  InvalidArgumentError,
  Query,
  type DocumentId,
  type EnquireOptions,
  type NearWord,
  type ReaderOptions,
  type StoredDocument,
  type TermWdf,
  type WordFrequency,
  type WordOptions,
} from 'xapling/core';
import {
  UnsupportedError,
  type Enquiry,
  type IndexLayout,
  type RemoteIndex,
  type SpyMaker,
} from 'xapling/core/internal';
import type { Cluster } from '../cluster/cluster.js';
import { findState, readState } from '../cluster/state.js';
import { ALL, allOf, type Clause } from '../compile/clauses.js';
import { Compiler } from '../compile/compiler.js';
import { starting } from '../compile/patterns.js';
import { hasTerm } from '../compile/terms.js';
import { settleText } from '../compile/typed-text.js';
import { Fields, type TermField } from '../mapping/fields.js';
import { storedOf, termsOf } from '../mapping/source.js';
import { ReaderLink } from './index-link.js';
import { ServerEnquiry } from './server-enquiry.js';
import { ServerLookups } from './server-lookups.js';
import { ServerSpy } from './server-spy.js';
import { View } from './view.js';
import { completions, nearWords } from './vocabulary.js';

const NO_FIELDS = new Fields({ terms: [], slots: [], scopes: [] });
/** A timer fires at once if it is set for longer. */
const LONGEST_TIMER = 2 ** 31 - 1;

function keysUnder(map: ReadonlyMap<string, unknown>, prefix: string): string[] {
  return [...map.keys()].filter((key) => key.startsWith(prefix)).sort();
}

/** Reads an index on a cluster. */
export class OpenSearchIndex implements RemoteIndex {
  readonly makeSpy: SpyMaker = (slot, options) => new ServerSpy(slot, options);
  readonly #link: ReaderLink;
  readonly #filter: Clause;
  /** Whether closing it ends the link, which a subset's does not. */
  readonly #ownsLink: boolean;
  #fields = NO_FIELDS;
  #snapshot: { readonly state: unknown; readonly fields: Fields; readonly index: OpenSearchIndex } | undefined;
  #timer: NodeJS.Timeout | undefined;

  private constructor(link: ReaderLink, filter: Clause, ownsLink: boolean) {
    this.#link = link;
    this.#filter = filter;
    this.#ownsLink = ownsLink;
  }

  /** Takes over one use of the cluster, and releases it if the index cannot be opened. Throws `IndexNotFoundError`. */
  static async open(
    cluster: Cluster,
    name: string,
    { pinned, refresh = Infinity }: ReaderOptions = {},
  ): Promise<OpenSearchIndex> {
    try {
      if (pinned) throw new UnsupportedError('pinned revisions', 'Every search there sees the newest documents.');
      if (!(typeof refresh === 'number' && refresh >= 0))
        throw new InvalidArgumentError(`refresh is a number of milliseconds from 0 up, not ${String(refresh)}.`);
      const index = new OpenSearchIndex(
        new ReaderLink(cluster, name, await readState(cluster, name), false),
        ALL,
        true,
      );
      await index.#link.recount();
      if (refresh <= LONGEST_TIMER) index.#follow(refresh);
      return index;
    } catch (error) {
      await cluster.release();
      throw error;
    }
  }

  /** Reads a concrete index, whether or not the alias stands for it, while `cluster` is open. It needs no `close`. */
  static async at(cluster: Cluster, name: string, concrete: string): Promise<OpenSearchIndex> {
    const state = await findState(cluster, concrete);
    if (!state) throw new IndexNotFoundError(`${cluster.label}: index "${name}" has been removed.`);
    return new OpenSearchIndex(new ReaderLink(cluster, name, state, true), ALL, false);
  }

  get name(): string {
    return this.#link.name;
  }

  get revision(): number {
    return this.#link.state.stored.revision;
  }

  get documentCount(): number {
    return this.#link.documentCount;
  }

  describe(layout: IndexLayout): void {
    this.#fields = new Fields(layout);
  }

  enquire(query: Query, options: EnquireOptions = {}): Enquiry {
    return new ServerEnquiry(this, (signal) => this.#view(signal), query, options);
  }

  async reopen(): Promise<boolean> {
    const moved = await this.#link.reload();
    await this.#link.recount();
    return moved;
  }

  /** It cannot hold the documents still, but it is another object once the state or the layout has changed. */
  snapshot(): OpenSearchIndex {
    const [{ state }, fields] = [this.#link, this.#fields];
    if (this.#snapshot?.state !== state || this.#snapshot.fields !== fields)
      this.#snapshot = { state, fields, index: this.#narrowed(ALL) };
    return this.#snapshot.index;
  }

  /** Matches, counts and words come from the subset alone. The statistics behind weights stay the whole index's. */
  async within(filter: Query): Promise<OpenSearchIndex> {
    return this.#narrowed(await this.#compile(filter));
  }

  async close(): Promise<void> {
    if (!this.#ownsLink || this.#link.isClosed) return;
    this.#link.isClosed = true;
    clearTimeout(this.#timer);
    await this.#link.cluster.release();
  }

  getMetadata(key: string): string | undefined {
    return this.#link.metadata.get(key);
  }

  metadataKeys(prefix = ''): string[] {
    return keysUnder(this.#link.metadata, prefix);
  }

  synonyms(key: string): readonly string[] {
    return this.#link.synonyms.get(key) ?? [];
  }

  synonymKeys(prefix = ''): string[] {
    return keysUnder(this.#link.synonyms, prefix);
  }

  async getStored(ids: readonly DocumentId[]): Promise<(StoredDocument | undefined)[]> {
    // The builder of a query checks each id.
    Query.ids(ids);
    return (await this.#view().sources(ids, ['stored'])).map((source) => source && storedOf(source));
  }

  async *ids(): AsyncIterable<DocumentId> {
    for await (const { id } of this.enquire(Query.matchAll(), { weight: new BoolWeight() }).matches()) yield id;
  }

  async termList(id: DocumentId): Promise<TermWdf[]> {
    const lookups = new ServerLookups(this.#view());
    const terms = await lookups.settle(() => lookups.termList(id));
    if (terms) return [...terms];
    throw new DocumentNotFoundError(this.name, id);
  }

  /** It reads every document that has such a term, and `prefix` has to name a field. */
  async *allTerms(prefix = ''): AsyncIterable<{ term: string; termFrequency: number }> {
    const found = this.#fields.split(prefix);
    if (!found) throw new UnsupportedError('listing the terms of all fields at once', 'Name a field.');
    const counts = new Map<string, number>();
    for await (const hits of this.#view().pages(starting(found.field, found.word), {
      _source: [found.field.name],
      sort: ['_doc'],
    })) {
      for (const { term } of hits.flatMap(({ _source }) => termsOf(this.#fields, _source!)))
        if (term.startsWith(prefix)) counts.set(term, (counts.get(term) ?? 0) + 1);
    }
    for (const term of [...counts.keys()].sort()) yield { term, termFrequency: counts.get(term)! };
  }

  async termFrequencies(terms: readonly string[]): Promise<number[]> {
    return this.#view().counts(terms.map((term) => hasTerm(this.#fields, term)));
  }

  async completeWord(
    start: string,
    options: WordOptions & { readonly among?: Query | undefined } = {},
  ): Promise<WordFrequency[]> {
    const among = options.among ? await this.#compile(options.among) : ALL;
    return completions(this.#view(), this.#termFields(options), start, among, options.limit ?? 10);
  }

  async nearWords(word: string, options: WordOptions & { readonly distance?: number } = {}): Promise<NearWord[]> {
    const { distance = 2, limit = 10 } = options;
    return (await nearWords(this.#view(), this.#termFields(options), word, distance)).slice(0, limit);
  }

  #termFields({ prefixes = [] }: WordOptions): TermField[] {
    return prefixes.flatMap((prefix) => this.#fields.terms.get(prefix) ?? []);
  }

  #view(signal?: AbortSignal): View {
    return new View(this.#link, this.#fields, this.#filter, signal);
  }

  #narrowed(filter: Clause): OpenSearchIndex {
    const subset = new OpenSearchIndex(this.#link, allOf([this.#filter, filter]), false);
    subset.#fields = this.#fields;
    return subset;
  }

  async #compile(filter: Query): Promise<Clause> {
    const lookups = new ServerLookups(this.#view());
    const compiler = new Compiler(this.#fields, lookups);
    const { node } = await lookups.settle(() => settleText(compiler, filter, false));
    return lookups.settle(() => compiler.matches(node));
  }

  /** A failure is left for the next search to report, which meets the same cluster. */
  #follow(interval: number): void {
    const again = (): void => (this.#link.isClosed ? undefined : this.#follow(interval));
    const look = async (): Promise<unknown> => (await this.#link.reload()) && this.#link.recount();
    this.#timer = setTimeout(() => void look().then(again, again), interval).unref();
  }
}
