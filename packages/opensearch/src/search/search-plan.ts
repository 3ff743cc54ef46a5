import { BoolWeight, IneB2Weight, type EnquireOptions, type Query } from 'xapling/core';
import { UnsupportedError, withSurroundings } from 'xapling/core/internal';
import { ALL, allOf, joined, weighing, type Clause } from '../compile/clauses.js';
import { Compiler } from '../compile/compiler.js';
import type { Lookups } from '../compile/lookups.js';
import type { SlotField } from '../mapping/fields.js';
import { Counting } from './counting.js';
import { HitNotes } from './hit-notes.js';
import { Order } from './order.js';
import { ServerSpy } from './server-spy.js';
import type { View } from './view.js';

const REFUSED = {
  decider: 'a match decider',
  rset: 'a relevance set',
  timeLimit: 'timeLimit',
  thresholdFactor: 'thresholdFactor',
  statistics: 'statistics of another index',
} as const;

/** The weighting belongs to the server's index, and is our default one. */
const WEIGHTING = String(new IneB2Weight());

/** Throws `UnsupportedError` for the options that the server cannot honour. */
export function checkSupported(options: EnquireOptions): void {
  const { weight, spies } = options;
  for (const [name, feature] of Object.entries(REFUSED))
    if (options[name as keyof typeof REFUSED] !== undefined) throw new UnsupportedError(feature);
  if (spies?.some((spy) => !(spy instanceof ServerSpy))) throw new UnsupportedError('a match spy of your own');
  const isDefault = weight?.constructor === IneB2Weight && String(weight) === WEIGHTING;
  if (weight && !isDefault && weight.constructor !== BoolWeight)
    throw new UnsupportedError(`the weighting "${String(weight)}"`, 'Use the default one, or "bool".');
}

/** One search, compiled. It is made under the rules of `Lookups`. */
export class SearchPlan {
  /** With its typed texts settled. */
  readonly query: Query;
  readonly options: EnquireOptions;
  /** What the spies see. It leaves out the refinements that any of them ignores. */
  readonly counted: Clause;
  /** Those refinements. */
  readonly narrowing: Clause;
  readonly isWeighted: boolean;
  /** The least weight of a match, if there is one. */
  readonly cutoff: { readonly min_score?: number };
  readonly order: Order;
  readonly notes: HitNotes;
  readonly counting: Counting;
  readonly collapse: SlotField | undefined;

  /** Without `hasHits`, it weighs the matches only if a cut-off needs that. */
  constructor(view: View, lookups: Lookups, query: Query, options: EnquireOptions, hasHits: boolean) {
    const { weight, weightCutoff = 0, percentCutoff = 0, collapse } = options;
    const spies = (options.spies ?? []) as readonly ServerSpy[];
    const compiler = new Compiler(view.fields, lookups);
    const refinements = Array.from(options.refinements ?? [], ([name, { node }]) => ({
      name,
      clause: compiler.matches(node),
      isIgnored: spies.some(({ ignoring }) => ignoring === name),
    }));
    const refinedBy = (test: (refinement: (typeof refinements)[number]) => boolean): Clause =>
      allOf(refinements.filter(test).map(({ clause }) => clause));
    compiler.weighsWords = !(weight instanceof BoolWeight);
    compiler.refined = refinedBy(() => true);

    const node = withSurroundings(query.node);
    const needsWeights = hasHits || weightCutoff > 0 || percentCutoff > 0;
    const weighted = needsWeights ? compiler.weights(node, 1) : undefined;
    const always = refinedBy(({ isIgnored }) => !isIgnored);
    this.query = query;
    this.options = options;
    this.isWeighted = weighted !== undefined;
    const plain = weighted ?? allOf([compiler.matches(node), always]);
    // The weights of a plain clause mean nothing, and must not reach hits or a cut-off.
    this.counted = weighted
      ? joined({ must: [weighted], filter: [always] })
      : needsWeights
        ? weighing(plain, 0)
        : plain;
    this.narrowing = refinedBy(({ isIgnored }) => isIgnored);

    const best = percentCutoff > 0 && !lookups.incomplete ? lookups.best(this.matches, 1).at(0) : undefined;
    // The server compares in single precision.
    const least = Math.max(weightCutoff, ((best?.weight ?? 0) * percentCutoff * (1 - 1e-6)) / 100);
    this.cutoff = least > 0 ? { min_score: least } : {};
    this.order = new Order(compiler, hasHits ? options : {}, this.matches, this.isWeighted);
    this.notes = new HitNotes(compiler, query, [...(options.refinements?.values() ?? [])]);
    this.collapse = collapse && view.fields.slot(collapse.slot);
    this.counting = new Counting(view);
    for (const spy of spies) {
      const among = refinedBy(({ name, isIgnored }) => isIgnored && name !== spy.ignoring);
      this.counting.add(spy, among, compiler);
    }
  }

  /** The matches under every refinement, with their weights. */
  get matches(): Clause {
    return joined({ must: [this.counted], filter: [this.narrowing] });
  }

  /** The part of a request for hits that stays the same from page to page. Its query is `counted`. */
  hitsBody(withStored: boolean, narrowing: Clause = ALL): object {
    const [filter, should] = [allOf([this.narrowing, narrowing]), this.notes.clauses];
    return {
      ...this.cutoff,
      ...((filter !== ALL || should.length > 0) && { post_filter: joined({ filter: [filter], should }) }),
      sort: this.order.sort,
      ...(withStored ? { _source: ['stored'] } : should.length > 0 ? { _source: false } : { stored_fields: '_none_' }),
    };
  }
}
