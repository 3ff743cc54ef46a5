import type { Place, ValueCountMatchSpy } from 'xapling/core';
import { checkPlace, Origin, type FacetSpy } from 'xapling/core/internal';
import { countRanges, isSameRange, splitScore, type Range } from 'xapling/facets';
import { readRanges } from '../model/facet-choice.js';
import type { FacetField } from '../model/facet-field.js';
import { checkGrouping, refuseFacet } from '../model/facet-kind.js';
import { withFigures } from './figures.js';
import type { Ring } from './rings.js';
import type { Selection } from './selection.js';
import type { AnyFacet, FacetRequest, FacetRing } from './types.js';

/** The edges between rings, in metres, if a search gives none. */
const DEFAULT_EDGES = [1000, 5000, 10_000, 25_000, 50_000, 100_000];

/** A facet of places in one search: how many matches have a place in each ring around a centre. */
export class RingFacet {
  readonly field: FacetField;
  readonly #request: FacetRequest;
  readonly #near: Place;
  readonly #ranges: readonly Range[];
  readonly #chosen: readonly Ring[];
  readonly #spy: ValueCountMatchSpy;
  #result: AnyFacet | undefined;

  constructor(field: FacetField, request: FacetRequest, selection: Selection) {
    checkGrouping(field.name, field.type, request, ['near', 'ranges', 'missing']);
    if (!request.near) refuseFacet(field.name, 'counts distances, so it needs a centre: { near: { lat, lon } }.');
    this.field = field;
    this.#request = request;
    this.#near = checkPlace('near', request.near);
    this.#ranges = readRanges(field, request.ranges ?? DEFAULT_EDGES);
    this.#chosen = selection.chosen(field)?.rings ?? [];
    this.#spy = selection.count(field, { ignoresOwn: true, needsMore: request.missing });
  }

  /** What `results.facets` holds for the field. */
  result(): AnyFacet {
    if (this.#result) return this.#result;
    const rings = {
      values: [],
      ranges: this.#count(this.#near, this.#ranges),
      selectedRanges: this.#chosen.flatMap(({ near, ...range }) => this.#count(near, [range])),
      ...(this.#request.missing && { missing: (this.#spy as FacetSpy).missing() }),
    };
    return (this.#result = withFigures(rings, ['distinct'], () => ({ distinct: this.#spy.tally().values.length })));
  }

  /** How well the rings split the results. */
  score(): number {
    return splitScore(
      this.result().ranges!.map(({ count }) => count),
      this.#spy.total,
    );
  }

  #count(near: Place, ranges: readonly Range[]): FacetRing[] {
    const origin = new Origin(near);
    const counts = countRanges(this.#spy, ranges, (code) => origin.metresTo(code));
    const chosen = this.#chosen.filter((ring) => ring.near.lat === near.lat && ring.near.lon === near.lon);
    return ranges.map((range, i) => ({
      near,
      ...range,
      count: counts[i],
      selected: chosen.some((ring) => isSameRange(ring, range)),
    }));
  }
}
