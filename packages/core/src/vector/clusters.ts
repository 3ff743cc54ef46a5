import { bytesOf, floatsOf, type VectorShape } from '../document/vector.js';
import type { Span } from '../store/paged-file.js';
import { Centres } from './centres.js';
import { Frame, widthOf } from './frame.js';
import { blocksFor, codeBlockBytes } from './kernels.js';
import type { ClustersLayout } from './layout.js';

/** The head of a segment's approximate index: what a search needs to choose clusters and to find their codes. */
export class Clusters {
  readonly frame: Frame;
  readonly centres: Centres;
  readonly sizes: Int32Array;
  /** The root of the mean square of each cluster's points' distances from its centre. */
  readonly radii: Float32Array;
  /** The most blocks that a cluster has. */
  readonly mostBlocks: number = 0;
  readonly #offsets: Float64Array;

  constructor(shape: VectorShape, { count, unit, head }: ClustersLayout, bytes: Uint8Array) {
    const floats = floatsOf(bytes);
    const { dimensions } = shape;
    const width = widthOf(dimensions);
    this.frame = new Frame(shape, floats.subarray(0, dimensions), unit);
    this.sizes = new Int32Array(floats.buffer, floats.byteOffset + 4 * dimensions, count);
    this.radii = floats.subarray(dimensions + count, dimensions + 2 * count);
    this.centres = new Centres(count, width, floats.subarray(dimensions + 2 * count));
    this.#offsets = new Float64Array(count + 1).fill(head[0] + head[1]);
    for (let cluster = 0; cluster < count; cluster++) {
      const blocks = blocksFor(this.sizes[cluster]);
      this.mostBlocks = Math.max(this.mostBlocks, blocks);
      this.#offsets[cluster + 1] = this.#offsets[cluster] + blocks * codeBlockBytes(width);
    }
  }

  /** The bytes that the constructor reads. */
  static head(frame: Frame, centres: Centres, sizes: Int32Array, radii: Float32Array): Uint8Array {
    return Buffer.concat([frame.origin, sizes, radii, centres.blocks].map(bytesOf));
  }

  /** Where a cluster's blocks are. */
  span(cluster: number): Span {
    return [this.#offsets[cluster], this.#offsets[cluster + 1] - this.#offsets[cluster]];
  }
}
