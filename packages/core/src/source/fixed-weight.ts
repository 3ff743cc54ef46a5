import { checkParameter } from '../parameter.js';
import { PostingSource, type SourceSegment } from './posting-source.js';

/**
 * Matches every document with one weight. Filtered, it adds a constant to the documents that pass.
 *
 * @example
 * query.adjust(Query.source(new FixedWeightPostingSource(2)).filter(Query.term('Kfeatured')));
 */
export class FixedWeightPostingSource extends PostingSource {
  // Not #private, which the inherited shallow `clone` could not copy.
  private size = 0;
  private doc = -1;

  constructor(weight: number) {
    super();
    this.maxWeight = checkParameter('A fixed-weight source', 'the weight', weight);
  }

  init(segment: SourceSegment): void {
    this.size = segment.size;
    this.doc = -1;
  }

  next(minWeight: number): number | undefined {
    return this.skipTo(this.doc + 1, minWeight);
  }

  override skipTo(target: number, minWeight: number): number | undefined {
    this.doc = target;
    return target < this.size && minWeight <= this.maxWeight ? target : undefined;
  }

  override check(doc: number): boolean {
    this.doc = doc;
    return true;
  }

  override weight(): number {
    return this.maxWeight;
  }

  override serialise(): { readonly name: string; readonly parameters: unknown } {
    return { name: 'fixedWeight', parameters: { weight: this.maxWeight } };
  }

  override toString(): string {
    return `fixedWeight(${this.maxWeight})`;
  }
}
