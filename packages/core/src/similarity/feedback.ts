import { SnapshotReader } from '../database/snapshot-reader.js';
import { resolveFeedback } from '../expand/feedback.js';
import { andMaybe } from '../plan/operators.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { FeedbackNode } from '../query/similarity-nodes.js';
import { bestMatches, weightIn } from './best-matches.js';
import { rescaled } from './rescale.js';
import type { Setting } from './setting.js';
import { sharedVocabulary, termsAt } from './stored-words.js';

/** The child's plan, with the words of its best matches as an optional part. */
export function planFeedback(node: FeedbackNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, plan } = setting;
  const { child, ratio } = node;
  const original = plan(child, factor);
  const passing = factor > 0 && ratio > 0 ? setting.passing() : undefined;
  if (!passing) return original;

  const best = bestMatches(original, node.documents, passing.all, []);
  const relevant = best.map((match) => ({ terms: termsAt(match, setting), weight: match.weight / best[0].weight }));
  const vocabulary = sharedVocabulary(snapshot, node.scope.prefixes, node.stopWords);
  const words = resolveFeedback(node, relevant, new SnapshotReader(snapshot, loader), vocabulary);
  const trial = plan(words, 1);
  if (loader.incomplete) return original;
  const own = best.reduce((sum, { weight }) => sum + weight, 0);
  const added = best.reduce((sum, match) => sum + weightIn(trial, match), 0);
  if (added === 0) return original;
  const [kept, share] = [1 - ratio, (ratio * own) / added];
  return andMaybe(rescaled(original, kept) ?? plan(child, factor * kept), rescaled(trial, share) ?? plan(words, share));
}
