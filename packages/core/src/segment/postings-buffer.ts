import { withRoom } from '../codec/int-list.js';

/** One term's postings on their way into a segment. One buffer serves term after term. */
export class PostingsBuffer {
  size = 0;
  docs: Int32Array = new Int32Array(16);
  wdfs: Int32Array = new Int32Array(16);
  /** How many positions each posting has. */
  counts: Int32Array = new Int32Array(16);
  gapCount = 0;
  /** All positions as they are stored: each minus the one before it minus 1, counting from -1 in each document. */
  gaps: Int32Array = new Int32Array(16);

  clear(): void {
    this.size = this.gapCount = 0;
  }

  /** Makes room for more postings and gaps, for the caller to fill. It may replace the arrays. */
  reserve(postings: number, gaps: number): void {
    const size = this.size + postings;
    this.docs = withRoom(this.docs, size);
    this.wdfs = withRoom(this.wdfs, size);
    this.counts = withRoom(this.counts, size);
    this.gaps = withRoom(this.gaps, this.gapCount + gaps);
  }
}
