import { SnapshotReader } from '../database/snapshot-reader.js';
import { SourceWords } from '../expand/similar.js';
import { andMaybe, group } from '../plan/operators.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { SimilarNode } from '../query/node.js';
import { bestMatches } from './best-matches.js';
import { rescaledLeaf } from './rescale.js';
import { locateAll, type Setting } from './setting.js';
import { sharedVocabulary, termsAt } from './stored-words.js';

/** How many of the most similar documents are learnt from. */
const NEIGHBOURS = 3;
/** In a smaller index, the most similar documents are seldom similar enough to learn from. */
const FEWEST_DOCUMENTS = 100;
/** A query for fewer words than this asks for speed, and is spared the second step. */
const FEWEST_TERMS = 20;
/** The search for the neighbours reads this share of the words' postings, or this many if that is more. */
const [TRIAL_SHARE, TRIAL_POSTINGS] = [0.2, 10_000];

/** Matches the documents that share a telling word with the sources, and ranks them with the help of the best few. */
export function planSimilar(node: SimilarNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, plan } = setting;
  const { views, documentCount } = snapshot;
  const any = (leaves: readonly PlanNode[]): PlanNode => group('or', leaves, documentCount);
  const sources = locateAll(node.ids, setting);
  const words = new SourceWords(
    node,
    sources.map((source) => termsAt(source, setting)),
    new SnapshotReader(snapshot, loader),
    (prefixes) => sharedVocabulary(snapshot, prefixes, node.stopWords),
  );
  const leaves = words.chosen.map((word) => plan(words.query(word), factor));
  const learns = factor > 0 && documentCount >= FEWEST_DOCUMENTS && node.maxTerms >= FEWEST_TERMS;
  if (!learns || loader.incomplete) return any(leaves);

  const live = views.map((view) => view.live);
  const best = bestMatches(any(cheapest(leaves)), NEIGHBOURS, live, sources);
  if (best.length === 0) return any(leaves);
  const says = words.chosen.map(({ say }) => say);
  const added = words.learnFrom(best.map((match) => termsAt(match, setting)));
  if (loader.incomplete) return any(leaves);
  const own = any(
    leaves.map((leaf, i) => (leaf.kind === 'leaf' ? rescaledLeaf(leaf, words.chosen[i].say / says[i]) : leaf)),
  );
  return andMaybe(own, any(added.map((word) => unnamed(plan(words.query(word), factor)))));
}

/** The leaves that give the most weight for their postings, as far as the trial's postings go. */
function cheapest(leaves: readonly PlanNode[]): readonly PlanNode[] {
  const postings = leaves.reduce((sum, { frequency }) => sum + frequency.upper, 0);
  let left = Math.max(TRIAL_POSTINGS, TRIAL_SHARE * postings);
  if (postings <= left) return leaves;
  const value = (leaf: PlanNode): number =>
    (leaf.kind === 'leaf' ? (leaf.weighting?.ceiling ?? 0) : 0) / (leaf.frequency.upper + 1);
  return leaves
    .toSorted((a, b) => value(b) - value(a))
    .filter((leaf, i) => (left -= leaf.frequency.upper) >= 0 || i === 0);
}

/** A word that only the neighbours have is not one that a hit shares with the sources, so it is not highlighted. */
function unnamed(leaf: PlanNode): PlanNode {
  return leaf.kind === 'leaf' ? { ...leaf, terms: [], counts: false } : leaf;
}
