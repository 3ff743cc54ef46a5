import { inspect, type InspectOptions } from 'node:util';
import {
  InvalidArgumentError,
  Query,
  type DocumentId,
  type EnquireOptions,
  type Explanation,
  type QueryNode,
  type TextPart,
} from 'xapling/core';
import { describeValue, optionReader, someNode, type ResultItem, type ResultPage } from 'xapling/core/internal';
import { FieldUsageError } from '../model/errors.js';
import type { Field } from '../model/field.js';
import type { AnyEntity, FieldName, Scalar } from '../model/types.js';
import { decodeValue } from '../model/values.js';
import { reasonsOf, type Reason } from '../similar/index.js';
import { TextField, type MarkOptions, type SummaryOptions } from '../text/index.js';
import type { SearchModel } from './search-model.js';

/** Gives `highlight` and `summarise` a text to work on, for a field that is not stored. */
export interface TextOption {
  readonly text?: string | readonly string[] | undefined;
}

/** What the hits of one search share. */
export interface HitContext {
  readonly model: SearchModel;
  readonly select: ReadonlySet<Field> | undefined;
  readonly collapse: Field | undefined;
  readonly mset: ResultPage | undefined;
  readonly matching: EnquireOptions;
}

const readTextOptions = optionReader<Omit<SummaryOptions, 'termWeight'> & TextOption>('Marking a text', {
  before: 0,
  after: 0,
  maxLength: 0,
  omit: 0,
  text: 0,
});

/** Makes a hit. `Hit` fills it in, since applications get hits from searches alone. */
export let hitOf: <T extends object = AnyEntity>(item: ResultItem, context: HitContext) => Hit<T>;

/** One matching document. Everything but its id, rank and weight is worked out when it is first asked for. */
export class Hit<T extends object = AnyEntity> {
  readonly id: DocumentId;
  /** Its place among all the results, from 0. */
  readonly rank: number;
  readonly weight: number;
  readonly #item: ResultItem;
  readonly #context: HitContext;
  #entity: AnyEntity | undefined;

  static {
    hitOf = <T extends object>(item: ResultItem, context: HitContext): Hit<T> => new Hit(item, context);
    // It is set here, and not declared, so that the class's type does not need Node's.
    Object.defineProperty(this.prototype, inspect.custom, {
      // With a depth of its own, the entity shows even when a whole page of results is printed.
      value(this: Hit, _depth: number, options: InspectOptions): string {
        return `Hit ${inspect(this.toJSON(), options)}`;
      },
    });
  }

  private constructor(item: ResultItem, context: HitContext) {
    this.id = item.id;
    this.rank = item.rank;
    this.weight = item.weight;
    this.#item = item;
    this.#context = context;
  }

  /** The weight on a scale from 0 to 100, against the best hit's. */
  get percent(): number {
    return this.#item.percent;
  }

  /** The stored fields, or those that were `select`ed, with the id, as an instance of the model's class. */
  get entity(): T {
    const { model, select } = this.#context;
    return (this.#entity ??= model.schema.entity(
      select?.size === 0 ? { id: this.id, data: '', annotation: '' } : this.#item.stored,
      select,
    )) as T;
  }

  /** Metres from the `near` of the sort to its nearest place. It is `undefined` without such a sort, or with no place. */
  get distance(): number | undefined {
    const index = this.#context.matching.sort?.filter((key) => key !== 'relevance').findIndex(({ near }) => near) ?? -1;
    return index < 0 ? undefined : (this.#item.sortValues[index] as number | undefined);
  }

  /** Whether it comes where it does because the search, or a stored rule, pinned it. */
  get pinned(): boolean {
    return this.#item.isPinned;
  }

  /**
   * The indexes, in the array of a scoped property, of the elements that met `refine` and `queryNested`. It is
   * `undefined` if the search asked nothing of them.
   */
  matchedElements(path: FieldName<T>): number[] | undefined {
    return this.#item.matchedElements(this.#context.model.schema.scope(path).countSlot);
  }

  /** The value that it was collapsed on, if any. */
  get collapseKey(): Scalar | undefined {
    const { collapse } = this.#context;
    const key = this.#item.collapseKey;
    return collapse && key !== undefined ? decodeValue(collapse.type, key) : undefined;
  }

  /** How many other matches with its `collapseKey` were left out. */
  get collapseCount(): number {
    return this.#item.collapseCount;
  }

  /** The words given to `queryText` that it lacks, as they were typed. There are none unless the results are `relaxed`. */
  get missingWords(): string[] {
    return this.#item.missingWords();
  }

  /** A field's whole text as escaped HTML, with the matches in `<b>`. It is `''` if the field has no value. */
  highlight(field: FieldName<T>, options?: MarkOptions & TextOption): string {
    options = readTextOptions(options);
    const [marker, text] = this.#text(field, options);
    return marker.highlight(text, this.#markedQuery(), options);
  }

  /** The passage of a field that best shows the query, as escaped HTML with the matches in `<b>`. */
  summarise(field: FieldName<T>, options?: SummaryOptions & TextOption): string {
    options = readTextOptions(options);
    const [marker, text] = this.#text(field, options);
    return marker.summarise(text, this.#markedQuery(), this.#weighted(options));
  }

  /** What `highlight` marks, as unescaped parts, for output that is not HTML. */
  highlightParts(field: FieldName<T>, options?: TextOption): TextPart[] {
    options = readTextOptions(options);
    const [marker, text] = this.#text(field, options);
    return marker.highlightParts(text, this.#markedQuery());
  }

  /** What `summarise` marks, as unescaped parts. */
  summaryParts(field: FieldName<T>, options?: Omit<SummaryOptions, keyof MarkOptions> & TextOption): TextPart[] {
    options = readTextOptions(options);
    const [marker, text] = this.#text(field, options);
    return marker.summaryParts(text, this.#markedQuery(), this.#weighted(options));
  }

  /** What each part of the query added to the weight. The parts add up to it. */
  explain(): Explanation {
    return this.#item.explain();
  }

  /** Why the hit matched, field by field and heaviest first: the words and values that it shares, and what is near. */
  reasons(): Reason<FieldName<T>>[] {
    const { model, select } = this.#context;
    const marked = ({ name, stored }: Field): string[] | undefined =>
      stored && select?.size !== 0
        ? this.highlightParts(name as FieldName<T>).flatMap(({ text, match }) => (match ? text : []))
        : undefined;
    return reasonsOf(model.schema, this.explain().parts, marked) as Reason<FieldName<T>>[];
  }

  toJSON(): {
    id: DocumentId;
    rank: number;
    weight: number;
    percent: number;
    collapseCount?: number;
    distance?: number;
    pinned?: true;
    entity: T;
  } {
    const { distance, pinned, entity } = this;
    return {
      ...(this as Pick<Hit, 'id' | 'rank' | 'weight'>),
      percent: this.percent,
      ...(distance !== undefined && { distance }),
      ...(pinned && { pinned }),
      ...(this.#context.collapse && { collapseCount: this.collapseCount }),
      entity,
    };
  }

  /** The query's own words say what to mark, except where the engine chose the words, as it does for `querySimilar`. */
  #markedQuery(): Query {
    const { query } = this.#item;
    return hasSimilar(query.node) ? Query.or([query, ...this.#item.matchingTerms()]) : query;
  }

  #weighted(options: SummaryOptions): SummaryOptions {
    const { mset } = this.#context;
    return { ...options, termWeight: mset && ((term): number => mset.termWeight(term)) };
  }

  #text(name: string, { text }: TextOption): [TextField, string | readonly string[]] {
    const { model, select } = this.#context;
    const field = model.schema.field(name);
    // No query has words under the prefix of a field that is not free text, so it is only escaped and shortened.
    const marker = field.text ?? new TextField(name);
    if (text != null) {
      if (typeof text === 'string' || (Array.isArray(text) && text.every((one) => typeof one === 'string')))
        return [marker, text];
      throw new InvalidArgumentError(`text is a string or an array of strings, not ${describeValue(text)}.`);
    }
    if (!field.stored || select?.size === 0) {
      const cause = field.stored ? 'was not loaded' : 'is not stored';
      throw new FieldUsageError(name, `The text of "${name}" ${cause}. Pass it as { text }, or store and select it.`);
    }
    const entity = select ? model.schema.entity(this.#item.stored, new Set([field])) : this.entity;
    const values = model.schema.valuesOf(entity, field).map(asText);
    return [marker, values.length > 1 ? values : (values[0] ?? '')];
  }
}

function asText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function hasSimilar(node: QueryNode): boolean {
  return someNode(node, ({ kind }) => kind === 'similar');
}
