// The queries whose weights depend on other matches: blends of several rankings, feedback, and likeness in one respect.
import { ClosenessPostingSource, decodePlace, type AlikeNode, type FeedbackNode, type HybridNode } from 'xapling/core';
import { Origin, resolveFeedback } from 'xapling/core/internal';
import { keyOf } from '../mapping/encoding.js';
import { ALL, allOf, anyOf, joined, mostOf, NONE, sumOf, weighing, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { script } from './scripts.js';
import { hasTerm } from './terms.js';
import { sourceClause } from './values.js';

/** Of the sources' labels, only so many of the most telling are looked for. */
const MOST_LABELS = 40;
/** The weight halves at the distance within which this share of a sample of the documents lies. */
const [NEAR_SHARE, SAMPLE] = [0.05, 512];
const MOST_ORIGINS = 32;

/** Matches the documents with these ids. */
export function hasId(ids: readonly (string | number)[]): Clause {
  return ids.length === 0 ? NONE : { ids: { values: ids.map(keyOf) } };
}

/** `passing` is what the rest of the search lets through, among which each operand's best match is found. */
export function weightedHybrid(context: CompileContext, node: HybridNode, factor: number, passing: Clause): Clause {
  const { lookups } = context;
  const trials = node.children.map((child) => context.weighted(child, 1));
  if (lookups.incomplete) return NONE;
  const parts = node.children.map((child, i) => {
    const bestAmong = (among: Clause): number | undefined =>
      lookups.best(joined({ must: [trials[i]], filter: [among] }), 1).at(0)?.weight;
    const best = (bestAmong(allOf([passing], [hasId(node.outliers)])) ?? bestAmong(passing)) || 1;
    const share = factor * node.shares[i];
    if (share >= 0) return context.weighted(child, share / best);
    return {
      script_score: { query: joined({ should: [trials[i]] }), script: script('unlike', { best }), boost: -share },
    };
  });
  return joined({ must: [sumOf(parts.slice(0, node.choosing))], should: parts.slice(node.choosing) });
}

export function weightedFeedback(context: CompileContext, node: FeedbackNode, factor: number, passing: Clause): Clause {
  const { lookups } = context;
  const { child, ratio } = node;
  const original = context.weighted(child, factor);
  if (ratio === 0 || lookups.incomplete) return original;
  const best = lookups
    .best(joined({ must: [original], filter: [passing] }), node.documents)
    .filter(({ weight }) => weight > 0);
  const relevant = best.map(({ id, weight }) => ({
    terms: lookups.termList(id) ?? [],
    weight: weight / best[0].weight,
  }));
  const words = resolveFeedback(node, relevant, lookups);
  if (lookups.incomplete) return original;
  const trial = joined({ must: [context.weighted(words, 1)], filter: [hasId(best.map(({ id }) => id))] });
  const [own, added] = [best, lookups.best(trial, best.length)].map((list) =>
    list.reduce((sum, { weight }) => sum + weight, 0),
  );
  if (added === 0) return original;
  return joined({
    must: [context.weighted(child, factor * (1 - ratio))],
    should: [context.weighted(words, (ratio * own) / added)],
  });
}

/** A shared label weighs more the fewer documents have it, and the more sources do. */
function byLabels({ fields, lookups }: CompileContext, { where, ids, examples }: AlikeNode, factor: number): Clause {
  const indexed = [...new Set(ids)].map((id) => lookups.termList(id)?.map(({ term }) => term) ?? []);
  const sources = new Map<string, number>();
  for (const terms of [...indexed, ...examples]) {
    for (const term of new Set(terms.map(String)))
      if (where.some((prefix) => term.startsWith(String(prefix)))) sources.set(term, (sources.get(term) ?? 0) + 1);
  }
  const total = lookups.count(ALL);
  const labels = [...sources].flatMap(([term, count]) => {
    const frequency = lookups.count(hasTerm(fields, term));
    const weight = count * Math.log(1 + (total - frequency + 0.5) / (frequency + 0.5));
    return frequency > 0 ? { term, weight, merit: frequency > count ? weight : 0 } : [];
  });
  const chosen = labels.sort((a, b) => b.merit - a.merit || (a.term < b.term ? -1 : 1)).slice(0, MOST_LABELS);
  if (factor === 0) return anyOf(chosen.map(({ term }) => hasTerm(fields, term)));
  return sumOf(chosen.map(({ term, weight }) => weighing(hasTerm(fields, term), factor * weight)));
}

function byNearness(context: CompileContext, { by, where: [slot], ids, examples }: AlikeNode, factor: number): Clause {
  const { fields, lookups } = context;
  const field = fields.slot(slot);
  if (!field) return NONE;
  const own = lookups.sample(field, hasId(ids), ids.length);
  const origins = [...new Set([...own, ...examples].flat().map(Number))].slice(0, MOST_ORIGINS);
  const measures = origins.map((origin) => {
    const centre = by === 'place' ? new Origin(decodePlace(origin)) : undefined;
    return (value: number): number => centre?.metresTo(value) ?? Math.abs(value - origin);
  });
  const apart = lookups
    .sample(field, ALL, SAMPLE)
    .map((values) => Math.min(...values.flatMap((value) => measures.map((measure) => measure(Number(value))))))
    .filter((distance) => distance > 0 && distance < Infinity)
    .sort((a, b) => a - b);
  const scale = apart.at(Math.floor(NEAR_SHARE * apart.length)) ?? 1;
  const sources = origins.map(
    (value) => new ClosenessPostingSource(slot, { origin: by === 'place' ? decodePlace(value) : value, scale }),
  );
  return mostOf(sources.map((source) => sourceClause(context, source, factor)));
}

/** With a `factor` of 0, the clause only filters. */
export function alikeClause(context: CompileContext, node: AlikeNode, factor: number): Clause {
  return (node.by === 'label' ? byLabels : byNearness)(context, node, factor);
}
