import { slotName, type Value } from '../document/value.js';
import { decodePlace } from '../geo/place.js';
import { group } from '../plan/operators.js';
import { NOTHING, type PlanNode } from '../plan/plan-node.js';
import { describeNode } from '../query/describe.js';
import type { AlikeNode } from '../query/similarity-nodes.js';
import type { Column } from '../segment/column.js';
import { locateAll, type Setting } from './setting.js';
import { ComputedWeights } from './weight-sources.js';

/** The weight halves at the distance within which this share of the documents lies, so no unit has to be stated. */
const NEAR_SHARE = 0.05;
const SAMPLE = 512;
const MOST_ORIGINS = 32;

type Distance = (value: Value) => number;

function numberDistance(origin: Value): Distance {
  return (value) => Math.abs(+value - +origin);
}

/** Straight through a globe of radius 1, which orders places as the way over its surface does. */
function placeDistance(origin: Value): Distance {
  const [x, y, z] = onGlobe(origin);
  return (value) => {
    const other = onGlobe(value);
    return Math.sqrt((other[0] - x) ** 2 + (other[1] - y) ** 2 + (other[2] - z) ** 2);
  };
}

function onGlobe(code: Value): readonly [number, number, number] {
  const place = decodePlace(+code);
  const [lat, lon] = [(place.lat * Math.PI) / 180, (place.lon * Math.PI) / 180];
  return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
}

/** Matches the documents that have a value, each with a weight that is 1 at a source's value and falls with distance. */
export function planNearby(node: AlikeNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, plan } = setting;
  const [slot] = node.where;
  const columns = snapshot.views.map((view) => view.column(slotName(slot), loader) as Column);
  const sources = locateAll(node.ids, setting);
  const having = plan({ kind: 'valueRange', slot }, 0);
  if (loader.incomplete) return NOTHING;
  const origins = [...sources.map(({ segment, doc }) => columns[segment].valuesOf(doc)), ...node.examples].flat();
  if (origins.length === 0) return NOTHING;

  const distances = [...new Set(origins)]
    .slice(0, MOST_ORIGINS)
    .map(node.by === 'place' ? placeDistance : numberDistance);
  const distanceOf = (segment: number, doc: number): number => {
    let least = Infinity;
    for (const value of columns[segment].valuesOf(doc)) {
      // A string among the numbers is at no distance that compares.
      for (const distance of distances) if (distance(value) < least) least = distance(value);
    }
    return least;
  };
  const scale = typicalDistance(distanceOf, setting);
  const weights = new ComputedWeights(
    snapshot,
    { description: describeNode(node), slot },
    (segment) =>
      (doc): number =>
        scale / (scale + distanceOf(segment, doc)),
  );
  return group('and', [having, weights.plan(factor)], snapshot.documentCount);
}

/** From documents at even steps through the index, not counting those with a source's very value. */
function typicalDistance(distanceOf: (segment: number, doc: number) => number, { snapshot }: Setting): number {
  const step = Math.ceil(snapshot.documentCount / SAMPLE);
  const distances: number[] = [];
  snapshot.views.forEach((view, segment) => {
    for (let doc = 0; doc < view.size; doc += step) if (!view.isDeleted(doc)) distances.push(distanceOf(segment, doc));
  });
  const apart = distances.filter((distance) => distance > 0 && distance < Infinity).sort((a, b) => a - b);
  return apart.at(Math.floor(NEAR_SHARE * apart.length)) ?? 1;
}
