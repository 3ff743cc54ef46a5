import { InvalidArgumentError, Query, QueryLimitError, type Area, type Hit, type Place } from 'xapling';
import { checkPlace } from 'xapling/core/internal';
import { internalsOf, valuesAt } from 'xapling/internal';
import type { GeoLocation, SearchHit } from '../protocol.js';
import { RequestError, shown } from '../request-error.js';
import type { RequestContext } from './context.js';
import { refuse, type Parameters } from './parameters.js';

/** A place may have to be tested against every edge of a polygon, so its corners count towards the limit on filters. */
const CORNERS_PER_CONDITION = 5;

/** What the parameters about places come to. */
export interface GeoSearch {
  readonly field: string;
  /** The conditions on a place, which all have to hold. */
  readonly filters: readonly Query[];
  /** Where distances are measured from. */
  readonly near: Place | undefined;
}

/** Runs a check of the engine, and reports what it refuses as a fault of the parameter. */
function checked<T>(name: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InvalidArgumentError || error instanceof QueryLimitError)) throw error;
    throw new RequestError(
      error instanceof QueryLimitError ? 'QUERY_LIMIT' : 'BAD_REQUEST',
      `${name}: ${error.message}`,
    );
  }
}

/** Places from latitudes and longitudes in turn, given as an array or as text with commas. */
function placesOf(name: string, given: unknown): Place[] {
  const items: unknown[] = typeof given === 'string' ? given.split(',') : Array.isArray(given) ? given : [];
  const numbers = items.map((item) => (typeof item === 'string' && item.trim() !== '' ? Number(item) : item));
  if (numbers.length === 0 || numbers.length % 2 === 1 || !numbers.every((item) => Number.isFinite(item))) {
    refuse(name, 'pairs of a latitude and a longitude', given);
  }
  return Array.from({ length: numbers.length / 2 }, (_, i) =>
    checked(name, () => checkPlace('A place', { lat: numbers[2 * i], lon: numbers[2 * i + 1] } as Place)),
  );
}

/** A parameter holds one shape, or an array of them. */
function shapesOf(name: string, request: Parameters): Place[][] {
  const given = request.raw(name);
  if (given === undefined || given === '') return [];
  const isSeveral = Array.isArray(given) && given.every((item) => Array.isArray(item) || String(item).includes(','));
  return (isSeveral ? (given as unknown[]) : [given]).map((shape) => placesOf(name, shape));
}

/**
 * The map widgets send text with the north-east corner and then the south-west, which says which way round the Earth
 * the box goes. Other callers give any two opposite corners, and mean the shorter way unless they use that order.
 */
function boxOf(a: Place, b: Place, isText: boolean): Area {
  const [upper, lower] = a.lat >= b.lat ? [a, b] : [b, a];
  const isInOrder = upper.lon >= lower.lon || lower.lon - upper.lon > 180 || (isText && upper === a);
  const [east, west] = isInOrder ? [upper.lon, lower.lon] : [lower.lon, upper.lon];
  return { box: { north: upper.lat, south: lower.lat, east, west } };
}

function boxesOf(request: Parameters): Area[] {
  const given = request.raw('insideBoundingBox');
  return shapesOf('insideBoundingBox', request).flatMap((corners) => {
    if (corners.length % 2 === 1) refuse('insideBoundingBox', 'four numbers for each box', given);
    return corners.flatMap((corner, i) =>
      i % 2 === 0 ? boxOf(corner, corners[i + 1], typeof given === 'string') : [],
    );
  });
}

function centreOf(request: Parameters): Place | undefined {
  const given = request.raw('aroundLatLng');
  if (given === undefined || given === '') return undefined;
  const places = placesOf('aroundLatLng', given);
  return places.length === 1 ? places[0] : refuse('aroundLatLng', 'one latitude and one longitude', given);
}

/** They apply to the first exposed field of places. It is `undefined` if the request says nothing of places. */
export function readGeo(request: Parameters, { conn, attributes, limits }: RequestContext): GeoSearch | undefined {
  const near = centreOf(request);
  const radius = request.raw('aroundRadius') === 'all' ? undefined : request.count('aroundRadius');
  const boxes = boxesOf(request);
  // The protocol leaves out a polygon's closing corner.
  const polygons = shapesOf('insidePolygon', request).map((corners) => ({ polygon: [...corners, corners[0]] }));
  if (!near && boxes.length + polygons.length === 0) return undefined;
  const corners = polygons.reduce((sum, { polygon }) => sum + polygon.length - 1, 0);
  if (boxes.length + Math.max(polygons.length, corners / CORNERS_PER_CONDITION) > limits.filters) {
    const most = `${limits.filters} areas or ${CORNERS_PER_CONDITION * limits.filters} corners`;
    throw new RequestError('QUERY_LIMIT', `The request has more than ${most}. Use fewer.`);
  }
  const field = attributes.place?.field;
  if (field === undefined) {
    const name = near ? 'aroundLatLng' : boxes.length > 0 ? 'insideBoundingBox' : 'insidePolygon';
    throw new RequestError(
      'UNSUPPORTED_PARAMETER',
      `${shown(name)} needs a field that is declared GEO, and there is none.`,
    );
  }
  const filters = Object.entries({ insideBoundingBox: boxes, insidePolygon: polygons })
    .filter(([, areas]) => areas.length > 0)
    .map(([name, areas]) => checked(name, () => Query.or(areas.map((area: Area) => conn.queryWithin(field, area)))));
  // A map that has been moved sends its box with the first centre, whose radius then no longer applies.
  if (filters.length === 0)
    filters.push(
      radius === undefined
        ? internalsOf(conn).model.schema.field(field).present()
        : conn.queryWithin(field, { ...near!, radius }),
    );
  return { field, filters, near };
}

/** A hit's places as the map widgets read them, and its distance if the search has a centre. */
export function geoParts(hit: Hit, field: string): Pick<SearchHit, '_geoloc' | '_rankingInfo'> {
  const places = valuesAt(hit.entity, field).map((place): GeoLocation => ({
    lat: (place as Place).lat,
    lng: (place as Place).lon,
  }));
  const geoDistance = hit.distance === undefined ? undefined : Math.round(hit.distance);
  return {
    ...(places.length > 0 && { _geoloc: places.length === 1 ? places[0] : places }),
    ...(geoDistance !== undefined && { _rankingInfo: { geoDistance, matchedGeoLocation: { distance: geoDistance } } }),
  };
}
