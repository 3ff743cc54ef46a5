import { END } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import type { Slot } from '../document/value.js';
import { exactly } from '../plan/frequency.js';
import { openPlan } from '../plan/open.js';
import { NOTHING, type Frequency, type PlanNode } from '../plan/plan-node.js';
import type { PostList } from '../postlist/post-list.js';
import { PostingSource, type SourceSegment } from '../source/posting-source.js';

/** A document and its weight. */
export interface Weighed extends Address {
  readonly weight: number;
}

/** What an explanation says of a source. */
export interface Subject {
  readonly description: string;
  readonly terms?: readonly string[];
  readonly slot?: Slot;
}

/** These sources hold their data themselves, and need to know only which segment they are in. */
class NumberedSegment implements SourceSegment {
  readonly index: number;
  readonly size: number;

  constructor(index: number, size: number) {
    this.index = index;
    this.size = size;
  }

  value(): undefined {
    return undefined;
  }

  values(): never[] {
    return [];
  }

  distinctValues(): never[] {
    return [];
  }

  id(): string {
    return '';
  }
}

/** A source that was made for one snapshot. */
export abstract class BoundSource extends PostingSource {
  protected readonly snapshot: Snapshot;
  protected readonly subject: Subject;

  constructor(snapshot: Snapshot, subject: Subject) {
    super();
    this.snapshot = snapshot;
    this.subject = subject;
  }

  init(segment: SourceSegment): void {
    this.start((segment as NumberedSegment).index);
  }

  override toString(): string {
    return this.subject.description;
  }

  /** The source as a node of a plan. */
  plan(factor: number): PlanNode {
    const frequency = this.frequency();
    if (frequency.upper === 0) return NOTHING;
    const segments = this.snapshot.views.map(({ size }, index) => new NumberedSegment(index, size));
    return { kind: 'source', frequency, source: this, segments, factor, about: this.subject };
  }

  protected abstract frequency(): Frequency;

  /** Stands before the first document of a segment, and sets `maxWeight`. */
  protected abstract start(segment: number): void;
}

/** A few live documents, each with its weight. */
export class ListedWeights extends BoundSource {
  /** Those that pass all of the search's filters, heaviest first. */
  readonly passing: readonly Weighed[];
  /** Those that are there only for a spy that ignores a refinement. */
  private readonly others: readonly Weighed[];
  private own: readonly Weighed[] = [];
  private at = -1;

  constructor(snapshot: Snapshot, subject: Subject, passing: readonly Weighed[], others: readonly Weighed[] = []) {
    super(snapshot, subject);
    this.passing = passing;
    this.others = others;
  }

  /** The same documents with other weights. */
  map(change: (weight: number) => number): ListedWeights {
    const [passing, others] = [this.passing, this.others].map((list) =>
      list.map(({ segment, doc, weight }) => ({ segment, doc, weight: change(weight) })),
    );
    return new ListedWeights(this.snapshot, this.subject, passing, others);
  }

  next(): number | undefined {
    return this.own.at(++this.at)?.doc;
  }

  override weight(): number {
    return this.own[this.at].weight;
  }

  protected frequency(): Frequency {
    return exactly(this.passing.length + this.others.length);
  }

  protected start(segment: number): void {
    const all = this.passing.concat(this.others);
    this.own = all.filter((one) => one.segment === segment).sort((a, b) => a.doc - b.doc);
    this.at = -1;
    this.maxWeight = this.own.reduce((most, { weight }) => Math.max(most, weight), 0);
  }
}

/** The matches of a plan, each with the weight 1. */
export class EvenWeights extends BoundSource {
  private readonly matches: PlanNode;
  private list: PostList | undefined;

  constructor(snapshot: Snapshot, subject: Subject, matches: PlanNode) {
    super(snapshot, subject);
    this.matches = matches;
  }

  next(): number | undefined {
    return this.skipTo((this.list?.doc ?? 0) + 1);
  }

  override skipTo(target: number): number | undefined {
    const doc = this.list?.skipTo(target, 0);
    return doc === END ? undefined : doc;
  }

  override weight(): number {
    return 1;
  }

  protected frequency(): Frequency {
    return this.matches.frequency;
  }

  protected start(segment: number): void {
    this.list = openPlan(this.matches, segment);
    this.maxWeight = 1;
  }
}

/** Every document, with a weight from 0 to 1 that a function gives. */
export class ComputedWeights extends BoundSource {
  /** Gives the function for a segment, which is called with ascending documents. */
  private readonly open: (segment: number) => (doc: number) => number;
  private weigh: (doc: number) => number = () => 0;
  private doc = -1;
  private size = 0;
  /** The last document that was weighed, and its weight. */
  private known: readonly [number, number] = [-1, 0];

  constructor(snapshot: Snapshot, subject: Subject, open: ComputedWeights['open']) {
    super(snapshot, subject);
    this.open = open;
  }

  next(): number | undefined {
    return this.skipTo(this.doc + 1);
  }

  override skipTo(target: number): number | undefined {
    return (this.doc = target) < this.size ? target : undefined;
  }

  override weight(): number {
    if (this.known[0] !== this.doc) this.known = [this.doc, this.weigh(this.doc)];
    return this.known[1];
  }

  protected frequency(): Frequency {
    return exactly(this.snapshot.documentCount);
  }

  protected start(segment: number): void {
    this.weigh = this.open(segment);
    this.size = this.snapshot.views[segment].size;
    this.doc = -1;
    this.known = [-1, 0];
    this.maxWeight = 1;
  }
}
