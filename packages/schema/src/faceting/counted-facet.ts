import type { Value, ValueCountMatchSpy } from 'xapling/core';
import { comparatorFor, type FacetSpy } from 'xapling/core/internal';
import {
  calendarRanges,
  countRanges,
  isSameRange,
  listTree,
  listValues,
  numberStats,
  numberTotals,
  pathLevels,
  roundRanges,
  splitScore,
  ValueSearch,
  withZeros,
  type CalendarUnit,
  type FacetNode,
  type FacetValue,
  type Range,
  type ValueListOptions,
} from 'xapling/facets';
import type { Scalar } from '../model/types.js';
import { decodeValue } from '../model/values.js';
import { readRanges, type Choice } from '../model/facet-choice.js';
import { facetKey, hasRanges, type FacetField } from '../model/facet-field.js';
import { withFigures } from './figures.js';
import type { Selection } from './selection.js';
import type { AnyFacet, FacetRange, FacetRequest } from './types.js';
import { respell, writtenForms } from './written-forms.js';

type NamedRange = Range & { readonly label?: string };

const ENDS = ['min', 'above', 'max', 'below'] as const;

/** Ranges that were fitted to the matches always split them well, so their score says less than that of values. */
const FITTED_RANGES = 0.5;

/** One facet of one search. It is made before the match, and read after it. */
export class CountedFacet {
  readonly field: FacetField;
  readonly #request: FacetRequest;
  readonly #limit: number;
  readonly #choices: readonly Choice[] | undefined;
  readonly #givenRanges: readonly Range[] | undefined;
  readonly #spy: ValueCountMatchSpy;
  /** Sees the results under the facet's own refinement too. Spies count only when read, so it costs little. */
  readonly #resultSpy: ValueCountMatchSpy;
  #result: AnyFacet | undefined;

  /** `request` has been checked. */
  constructor(field: FacetField, request: FacetRequest, defaultLimit: number, selection: Selection) {
    this.field = field;
    this.#request = request;
    this.#limit = request.limit ?? defaultLimit;
    this.#choices = selection.chosen(field)?.choices;
    const isChosen = request.interval !== undefined || request.maxRanges !== undefined;
    const ranges = request.ranges ?? (isChosen ? undefined : field.options.ranges);
    this.#givenRanges = ranges === undefined ? undefined : readRanges(field, ranges);
    this.#spy = selection.count(field, {
      ignoresOwn: true,
      needsMore: request.missing || request.zero,
      needsAllValues: request.zero,
    });
    this.#resultSpy = this.#choices ? selection.count(field, { ignoresOwn: false }) : this.#spy;
  }

  /** What `results.facets` holds for the field. */
  result(): AnyFacet {
    if (this.#result) return this.#result;
    const facet = hasRanges(this.field) ? this.#rangeFacet() : this.#valueFacet();
    const distinct = (): { distinct: number } => ({ distinct: this.#spy.tally().values.length });
    const { missing, zero } = this.#request;
    if (!missing && !zero) return (this.#result = withFigures(facet, ['distinct'], distinct));
    return (this.#result = Object.assign(facet, distinct(), missing && { missing: (this.#spy as FacetSpy).missing() }));
  }

  /** The listed values alone. */
  values(): FacetValue<Scalar>[] {
    return this.#decodeValues(listValues(this.#listed, this.#listOptions()));
  }

  /** The commonest values in the results, under every refinement. */
  top(limit: number): FacetValue<Scalar>[] {
    return this.#decodeValues(listValues(this.#resultSpy, { limit }));
  }

  /** How well the facet splits the results. A hierarchy scores as its best level. */
  score(): number {
    const spy = this.#resultSpy;
    const { separator } = this.field.options;
    const { values, counts } = spy.tally();
    if (hasRanges(this.field)) {
      const byRange = splitScore(countRanges(spy, this.#ranges(spy)), spy.total);
      if (this.#givenRanges || this.#interval()) return byRange;
      return Math.max(FITTED_RANGES * byRange, splitScore(Array.from(counts), spy.total));
    }
    const levels: number[][] = [];
    values.forEach((value, i) => {
      (levels[separator ? pathLevels(String(value), separator).length - 1 : 0] ??= []).push(counts[i]);
    });
    return levels.reduce((best, level) => Math.max(best, splitScore(level, spy.total)), 0);
  }

  get #listed(): Parameters<typeof listValues>[0] {
    return this.#request.zero ? withZeros(this.#spy, (this.#spy as FacetSpy).everywhere(this.field.slot)) : this.#spy;
  }

  get #chosenValues(): Value[] {
    return this.#choices?.filter((choice) => typeof choice !== 'object') ?? [];
  }

  /** How a folded facet's values are shown. */
  get #written(): ((key: Value) => string) | undefined {
    const { writtenSlot } = this.field;
    if (writtenSlot === undefined) return undefined;
    return writtenForms(this.field, (this.#spy as FacetSpy).everywhere(writtenSlot), this.#chosenValues);
  }

  /** Gives listed values their field's own type, or their usual spelling. */
  #decodeValues(listed: FacetValue[]): FacetValue<Scalar>[] {
    const [{ type }, written] = [this.field, this.#written];
    if (!written && (type === 'string' || type === 'number')) return listed;
    return listed.map((entry) => ({ ...entry, value: written?.(entry.value) ?? decodeValue(type, entry.value) }));
  }

  #listOptions(): ValueListOptions {
    const { field } = this;
    const selected = this.#chosenValues.map((value) => facetKey(field, value));
    const { locale = field.locale } = this.#request;
    const compare = locale === undefined ? undefined : comparatorFor(locale);
    return { limit: this.#limit, sort: this.#request.sort, selected, accept: this.#filter(), compare };
  }

  #filter(): ((value: Value) => boolean) | undefined {
    const { search: text, level, parent } = this.#request;
    const isPlaced = level !== undefined || parent !== undefined;
    if (!text && !isPlaced) return undefined;
    const { type, options } = this.field;
    const search = text ? new ValueSearch(text) : undefined;
    return (value) => {
      if (isPlaced) {
        const levels = pathLevels(String(value), options.separator ?? '');
        if (level !== undefined && levels.length !== level + 1) return false;
        if (parent !== undefined && levels.at(-2) !== facetKey(this.field, parent)) return false;
      }
      if (!search) return true;
      const decoded = decodeValue(type, value);
      return search.matches(decoded instanceof Date ? decoded.toISOString() : String(decoded));
    };
  }

  #valueFacet(): Omit<AnyFacet, 'distinct'> {
    const values = this.values();
    const { separator } = this.field.options;
    if (separator === undefined) return { values };
    let tree: FacetNode[] | undefined;
    const nest = (): FacetNode[] =>
      respell(listTree(this.#listed, separator, this.#listOptions()), separator, this.#written);
    return {
      values,
      get tree(): FacetNode[] {
        return (tree ??= nest());
      },
    };
  }

  #rangeFacet(): Omit<AnyFacet, 'distinct'> {
    const { min, max } = numberStats(this.#spy);
    const selected = this.#choices?.filter((choice) => typeof choice === 'object') ?? [];
    return {
      values: this.values(),
      stats: withFigures({ min: this.#decode(min), max: this.#decode(max) }, ['sum', 'mean', 'count'], () => {
        const { sum, mean, count } = numberTotals(this.#spy);
        return { sum, mean: this.#decode(mean), count };
      }),
      ranges: this.#count(this.#ranges(this.#spy)),
      selectedRanges: this.#count(selected),
    };
  }

  #ranges(spy: ValueCountMatchSpy): readonly NamedRange[] {
    if (this.#givenRanges) return this.#givenRanges;
    const { type, timeZone } = this.field;
    const limit = this.#request.maxRanges;
    if (type === 'number') return roundRanges(spy, limit);
    return calendarRanges(spy, { interval: this.#interval(), limit, timeZone });
  }

  #interval(): CalendarUnit | undefined {
    const { interval, maxRanges } = this.#request;
    return interval ?? (maxRanges === undefined ? this.field.options.interval : undefined);
  }

  #count(ranges: readonly NamedRange[]): FacetRange<number | Date>[] {
    const chosen = (this.#choices ?? []).map((one) => (typeof one === 'object' ? one : { min: +one, max: +one }));
    const counts = countRanges(this.#spy, ranges);
    return ranges.map((range, i) => {
      const listed: { -readonly [End in keyof Range]: number | Date } & { label?: string } = {};
      for (const end of ENDS) if (range[end] !== undefined) listed[end] = this.#decode(range[end]);
      if (range.label !== undefined) listed.label = range.label;
      return Object.assign(listed, { count: counts[i], selected: chosen.some((one) => isSameRange(one, range)) });
    });
  }

  #decode(value: number | undefined): number | Date | undefined {
    return value !== undefined && this.field.type === 'date' ? new Date(value) : value;
  }
}
