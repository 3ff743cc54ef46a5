function grown(array: Int32Array, used: number, wanted: number): Int32Array {
  if (wanted <= array.length) return array;
  const larger = new Int32Array(Math.max(wanted, 2 * array.length));
  larger.set(array.subarray(0, used));
  return larger;
}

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
    const { size, gapCount } = this;
    this.docs = grown(this.docs, size, size + postings);
    this.wdfs = grown(this.wdfs, size, size + postings);
    this.counts = grown(this.counts, size, size + postings);
    this.gaps = grown(this.gaps, gapCount, gapCount + gaps);
  }
}
