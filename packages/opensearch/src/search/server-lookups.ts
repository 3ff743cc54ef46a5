import type { DocumentId, LengthPart, NearWord, TermWdf, Value } from 'xapling/core';
import { ALL, NONE, type Clause } from '../compile/clauses.js';
import type { Lookups, WeighedClause } from '../compile/lookups.js';
import { idOf } from '../mapping/encoding.js';
import { ID, ORDER, outerName, type SlotField, type TermField } from '../mapping/fields.js';
import { WINDOW } from '../mapping/mapping.js';
import { fromFieldValue, termsOf } from '../mapping/source.js';
import { allBuckets } from './buckets.js';
import { dictionaryFigures, type DictionaryFigures } from './statistics.js';
import type { View } from './view.js';
import { nearWords, shuffled, spellings, wordsFitting } from './vocabulary.js';

const NOTHING: readonly never[] = [];

/** The whole document's field for one that may be an element's. */
function outer<Field extends { readonly name: string }>(field: Field): Field {
  return { ...field, name: outerName(field) };
}

/** Answers the questions of one search's compiler. Those of one pass are sent together, and none is sent twice. */
export class ServerLookups implements Lookups {
  readonly #view: View;
  readonly #answers = new Map<string, unknown>();
  readonly #due = new Map<string, () => Promise<unknown>>();
  readonly #dueCounts = new Map<string, Clause>();
  readonly #termLists = new Map<DocumentId, readonly TermWdf[] | undefined>();
  readonly #dueIds = new Set<DocumentId>();
  readonly #frequencies: DictionaryFigures['terms'] = new Map();
  readonly #dueTerms = new Set<string>();
  #fieldFigures: DictionaryFigures['fields'] | undefined;

  constructor(view: View) {
    this.#view = view;
  }

  /** Runs `compute` again and again until it asks nothing new. */
  async settle<T>(compute: () => T): Promise<T> {
    for (;;) {
      const result = compute();
      if (!this.incomplete) return result;
      const others = Array.from(this.#due, async ([key, ask]) => this.#answers.set(key, await ask()));
      this.#due.clear();
      await Promise.all([this.#loadCounts(), this.#loadTermLists(), this.#loadFigures(), ...others]);
    }
  }

  get incomplete(): boolean {
    return this.#due.size + this.#dueCounts.size + this.#dueIds.size + this.#dueTerms.size > 0;
  }

  count(clause: Clause): number {
    if (clause === NONE) return 0;
    const key = JSON.stringify(clause);
    if (!this.#answers.has(key)) this.#dueCounts.set(key, clause);
    return (this.#answers.get(key) as number | undefined) ?? 0;
  }

  best(clause: Clause, count: number): readonly WeighedClause[] {
    if (clause === NONE || count === 0) return NOTHING;
    return this.#ask(['best', clause, count], async () => {
      const body = { size: count, _source: false, track_total_hits: false, sort: ['_score', ORDER, ID] };
      const { hits } = await this.#view.search(clause, body, { isWeighted: true });
      return hits.hits.map(({ sort }) => ({ weight: sort![0] as number, id: idOf(sort![2] as string) }));
    });
  }

  words(field: TermField, pattern: string, among: Clause): readonly string[] {
    if (among === NONE) return NOTHING;
    const where = field.name === outerName(field) ? among : ALL;
    return this.#ask(['words', field.name, pattern, where], () =>
      wordsFitting(this.#view, outer(field), pattern, where),
    );
  }

  spellings(field: TermField, word: string, distance: number): readonly string[] {
    return this.#ask(['spellings', field.name, word, distance], () =>
      spellings(this.#view, [outer(field)], word, distance),
    );
  }

  nearWords(fields: readonly TermField[], word: string, distance: number): readonly NearWord[] {
    return this.#ask(['near', fields.map(outerName), word, distance], () =>
      nearWords(this.#view, fields.map(outer), word, distance),
    );
  }

  values(field: SlotField, among: Clause): readonly Value[] {
    return this.#ask(['values', field.name, among], async () => {
      const buckets = await allBuckets(this.#view, among, { among: ALL, by: [{ field: outerName(field) }] });
      return buckets.map(({ keys }) => fromFieldValue(keys[0]));
    });
  }

  sample({ name }: SlotField, among: Clause, count: number): readonly (readonly Value[])[] {
    if (among === NONE) return NOTHING;
    return this.#ask(['sample', name, among, count], async () => {
      const body = {
        size: Math.min(count, WINDOW),
        stored_fields: '_none_',
        docvalue_fields: [name],
        track_total_hits: false,
      };
      const { hits } = await this.#view.search(shuffled(among), body);
      return hits.hits.map(({ fields }) => (fields?.[name] ?? []).map(fromFieldValue));
    });
  }

  /** As the dictionaries count them, so that no term is in more. */
  get documentCount(): number {
    return Math.max(
      this.#view.link.documentCount,
      ...Array.from(this.#fields().values(), ({ documents }) => documents),
    );
  }

  averageLength(lengths: readonly LengthPart[] = []): number {
    const [figures, count] = [this.#fields(), Math.max(1, this.documentCount)];
    if (lengths.length === 0)
      return [...figures.values()].reduce((sum, { occurrences }) => sum + occurrences, 0) / count;
    // A length's slot has the name of its field, as the prefix of that field's words has.
    const wordsOf = ({ slot }: LengthPart): number => figures.get(`${String(slot).slice(0, -1)}:`)?.occurrences ?? 0;
    return lengths.reduce((sum, part) => sum + part.factor * wordsOf(part), 0) / count;
  }

  termList(id: DocumentId): readonly TermWdf[] | undefined {
    if (!this.#termLists.has(id)) this.#dueIds.add(id);
    return this.#termLists.get(id);
  }

  termFrequency(term: string): number {
    if (!this.#frequencies.has(term)) this.#dueTerms.add(term);
    return this.#frequencies.get(term)?.documents ?? 0;
  }

  collectionFrequency(term: string): number {
    return this.termFrequency(term) && this.#frequencies.get(term)!.occurrences;
  }

  #fields(): DictionaryFigures['fields'] {
    if (!this.#fieldFigures) this.#dueTerms.add('');
    return this.#fieldFigures ?? new Map<string, never>();
  }

  #ask<T>(question: readonly unknown[], ask: () => Promise<readonly T[]>): readonly T[] {
    const key = JSON.stringify(question);
    if (!this.#answers.has(key)) this.#due.set(key, ask);
    return (this.#answers.get(key) as readonly T[] | undefined) ?? NOTHING;
  }

  async #loadCounts(): Promise<void> {
    const due = new Map(this.#dueCounts);
    this.#dueCounts.clear();
    const counts = await this.#view.counts([...due.values()]);
    [...due.keys()].forEach((key, i) => this.#answers.set(key, counts[i]));
  }

  async #loadTermLists(): Promise<void> {
    const ids = [...this.#dueIds];
    this.#dueIds.clear();
    const { fields } = this.#view;
    const sources = await this.#view.sources(ids, ['t_*', 'l_*']);
    sources.forEach((source, i) => this.#termLists.set(ids[i], source && termsOf(fields, source)));
  }

  async #loadFigures(): Promise<void> {
    const terms = [...this.#dueTerms];
    this.#dueTerms.clear();
    if (terms.length === 0) return;
    const figures = await dictionaryFigures(this.#view, terms);
    this.#fieldFigures ??= figures.fields;
    for (const term of terms) this.#frequencies.set(term, figures.terms.get(term) ?? { documents: 0, occurrences: 0 });
  }
}
