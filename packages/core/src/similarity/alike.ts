import { group } from '../plan/operators.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { AlikeNode } from '../query/similarity-nodes.js';
import { planNearby } from './nearby.js';
import { locateAll, type Setting } from './setting.js';
import { EvenWeights } from './weight-sources.js';

/** Of the sources' labels, only so many of the most telling are looked for. */
const MOST_LABELS = 40;

/** Plans a search for documents that resemble the sources in one respect. */
export function planAlike(node: AlikeNode, factor: number, setting: Setting): PlanNode {
  return node.by === 'label' ? planLabels(node, factor, setting) : planNearby(node, factor, setting);
}

/** A shared label weighs more the fewer documents have it, and the more sources do. */
function planLabels({ where, ids, examples }: AlikeNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, plan } = setting;
  const prefixes = where.map(String);
  const indexed = locateAll(ids, setting).map(({ segment, doc }) =>
    snapshot.views[segment].termList(doc, loader).map(({ term }) => term),
  );
  const sources = new Map<string, number>();
  for (const terms of [...indexed, ...examples]) {
    for (const term of new Set(terms.map(String))) {
      if (term && prefixes.some((prefix) => term.startsWith(prefix))) sources.set(term, (sources.get(term) ?? 0) + 1);
    }
  }
  const total = snapshot.documentCount;
  const labels = [...sources].flatMap(([term, count]) => {
    const matches = plan({ kind: 'term', term, wqf: 1, position: 0 }, 0);
    const frequency = matches.frequency.upper;
    const weight = count * Math.log(1 + (total - frequency + 0.5) / (frequency + 0.5));
    // A label that only the sources have finds nothing new, and so comes last.
    return frequency > 0 ? { term, matches, weight, merit: frequency > count ? weight : 0 } : [];
  });
  const chosen = labels.sort((a, b) => b.merit - a.merit || (a.term < b.term ? -1 : 1)).slice(0, MOST_LABELS);
  const parts = chosen.map(({ term, matches, weight }) =>
    new EvenWeights(snapshot, { description: term, terms: [term] }, matches).plan(factor * weight),
  );
  return group('or', parts, total);
}
