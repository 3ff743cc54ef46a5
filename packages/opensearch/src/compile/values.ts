// The queries that read slots: ranges, areas, and the posting sources that come with the library.
import {
  AgeDecayPostingSource,
  ClosenessPostingSource,
  FixedWeightPostingSource,
  ValueMapPostingSource,
  ValueWeightPostingSource,
  type Box,
  type PostingSource,
  type Value,
  type ValueRangeNode,
  type WithinNode,
} from 'xapling/core';
import { comparatorFor, flatten, UnsupportedError } from 'xapling/core/internal';
import type { SlotField } from '../mapping/fields.js';
import { toFieldValue } from '../mapping/source.js';
import { ALL, allOf, NONE, oneOf, weighing, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { script } from './scripts.js';

/** The server rounds places, so it is asked for a little more than an area, and a script makes the exact test. */
const [SPARE_DEGREES, SPARE_METRES] = [1e-6, 1];
/** From about here on, a circle covers so much of the Earth that the script may as well test every place. */
const LARGEST_RADIUS = 10_000_000;

function hasValue({ name }: SlotField): Clause {
  return { exists: { field: name } };
}

/** Numbers order before strings, and a field holds only one of the two. */
function sideOf({ holds }: SlotField, end: Value): 'below' | 'among' | 'above' {
  if (holds === 'strings') return typeof end === 'number' ? 'below' : 'among';
  return end === -Infinity ? 'below' : typeof end === 'string' || end === Infinity ? 'above' : 'among';
}

export function rangeMatches({ fields, lookups }: CompileContext, node: ValueRangeNode): Clause {
  const { begin, end, excludeBegin, excludeEnd, locale } = node;
  const field = fields.slot(node.slot);
  if (!field) return NONE;
  const [low, high] = [
    begin === undefined ? 'below' : sideOf(field, begin),
    end === undefined ? 'above' : sideOf(field, end),
  ];
  if (low === 'above' || high === 'below') return NONE;
  if (low === 'below' && high === 'above') return hasValue(field);
  if (locale !== undefined && field.holds === 'strings') {
    const compare = comparatorFor(locale);
    const isAfter = (a: Value, b: Value, strictly?: boolean): boolean =>
      strictly ? compare(a, b) > 0 : compare(a, b) >= 0;
    const isIn = (value: Value): boolean =>
      (low === 'below' || isAfter(value, begin!, excludeBegin)) &&
      (high === 'above' || isAfter(end!, value, excludeEnd));
    return oneOf(field.name, lookups.values(field, ALL).filter(isIn).map(toFieldValue));
  }
  if (begin === end && !excludeBegin && !excludeEnd) return oneOf(field.name, [toFieldValue(begin!)]);
  const ends = {
    ...(low === 'among' && { [excludeBegin ? 'gt' : 'gte']: toFieldValue(begin!) }),
    ...(high === 'among' && { [excludeEnd ? 'lt' : 'lte']: toFieldValue(end!) }),
  };
  return { range: { [field.name]: ends } };
}

function roughlyInBox(field: SlotField, { north, south, east, west }: Box): Clause {
  const [top, bottom] = [Math.min(90, north + SPARE_DEGREES), Math.max(-90, south - SPARE_DEGREES)];
  const [left, right] = [west - SPARE_DEGREES, east + SPARE_DEGREES];
  // At a pole and on the date line, a place has more than one longitude.
  const isBand = top === 90 || bottom === -90 || left <= -180 || right >= 180 || (east < west && right >= left);
  const box = isBand ? { top, bottom, left: -180, right: 180 } : { top, bottom, left, right };
  return { geo_bounding_box: { [field.points]: box, ignore_unmapped: true } };
}

export function withinMatches({ fields }: CompileContext, { slot, area }: WithinNode): Clause {
  const field = fields.slot(slot);
  if (field?.holds !== 'places') return NONE;
  const exactly = (name: Parameters<typeof script>[0], params: object): Clause => ({
    script: { script: script(name, { field: field.name, ...params }) },
  });
  if ('box' in area) return allOf([roughlyInBox(field, area.box), exactly('inBox', area.box)]);
  if ('polygon' in area) {
    const ring = flatten(area.polygon);
    const [lats, lons] = [ring.map(({ lat }) => lat), ring.map(({ lon }) => lon)];
    const box = {
      north: Math.max(...lats),
      south: Math.min(...lats),
      east: Math.max(...lons),
      west: Math.min(...lons),
    };
    return allOf([roughlyInBox(field, box), exactly('inPolygon', { ...box, lats, lons })]);
  }
  const { lat, lon, minRadius = 0, radius = Number.MAX_VALUE } = area;
  const circle = {
    distance: `${(radius + SPARE_METRES).toFixed(1)}m`,
    [field.points]: { lat, lon },
    ignore_unmapped: true,
  };
  const roughly = radius < LARGEST_RADIUS ? { geo_distance: circle } : hasValue(field);
  return allOf([roughly, exactly('inRing', { lat, lon, least: minRadius, most: radius })]);
}

function scriptOf(source: PostingSource, field: string): { script: object; weight: number } {
  // A subclass may weigh in any way.
  const is = <T>(type: abstract new (...parameters: never[]) => T): T | undefined =>
    source.constructor === (type as unknown) ? (source as T) : undefined;
  if (is(ValueWeightPostingSource)) return { script: script('valueWeight', { field }), weight: 1 };
  const decay = is(AgeDecayPostingSource);
  if (decay) {
    const { now, halfLife, initialWeight } = decay;
    return { script: script('ageDecay', { field, now, halfLife }), weight: initialWeight };
  }
  const map = is(ValueMapPostingSource);
  if (map) {
    const weights = Array.from(map.weights, ([value, weight]) => [toFieldValue(value), weight]);
    return { script: script('valueMap', { field, weights, otherwise: map.defaultWeight }), weight: 1 };
  }
  const closeness = is(ClosenessPostingSource);
  if (!closeness) throw new UnsupportedError(`a posting source of your own (${source.constructor.name})`);
  const { origin, scale } = closeness.options;
  if (typeof origin === 'object' && 'lat' in origin)
    return { script: script('nearPlace', { field, scale, ...origin }), weight: 1 };
  const [least, most] = typeof origin === 'number' ? [origin, origin] : origin;
  return { script: script('nearNumber', { field, scale, least, most }), weight: 1 };
}

/** With a `factor` of 0, the clause only filters. */
export function sourceClause({ fields }: CompileContext, source: PostingSource, factor: number): Clause {
  const { maxWeight } = source;
  if (source.constructor === FixedWeightPostingSource) return factor === 0 ? ALL : weighing(ALL, factor * maxWeight);
  const field = fields.slot(source.slots?.at(0) ?? '');
  const own = scriptOf(source, field?.name ?? '');
  if (!field) return NONE;
  if (factor === 0) return hasValue(field);
  if (field.holds === 'strings' && !(source instanceof ValueMapPostingSource)) return weighing(hasValue(field), 0);
  return { script_score: { query: hasValue(field), script: own.script, boost: factor * own.weight } };
}
