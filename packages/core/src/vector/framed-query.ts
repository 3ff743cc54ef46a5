import type { Clusters } from './clusters.js';
import type { Searched } from './comparison.js';
import { lengthOf } from './frame.js';
import type { Workspace } from './workspace.js';

/** A segment with an approximate index. */
export interface Clustered extends Searched {
  readonly clusters: Clusters;
}

/**
 * A query as a point in one segment's frame. The affinity of another point is its product with this one, less half its
 * square unless the metric is the dot product. `factor × affinity + shift` is then its closeness, in any segment.
 */
export interface FramedQuery {
  readonly searched: Clustered;
  /** Where the point is in the workspace. */
  readonly point: number;
  readonly factor: number;
  readonly shift: number;
}

/** Places a query in a segment's frame. */
export function frameQuery(searched: Clustered, vector: Float32Array, workspace: Workspace): FramedQuery {
  const { frame } = searched.clusters;
  const { width, unit, origin } = frame;
  const point = workspace.reserve(4 * width);
  const numbers = workspace.floats.subarray(point >>> 2, (point >>> 2) + width);
  if (frame.shape.metric === 'dot') {
    frame.turn(vector, numbers);
    const shift = origin.reduce((sum, number, i) => sum + number * vector[i], 0);
    return { searched, point, factor: unit * (lengthOf(vector) || 1), shift };
  }
  frame.place(vector, numbers);
  return { searched, point, factor: unit * unit, shift: -((unit * lengthOf(numbers)) ** 2) / 2 };
}
