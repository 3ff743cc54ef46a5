import type { Snapshot } from '../database/snapshot.js';
import { SnapshotReader } from '../database/snapshot-reader.js';
import { SourceWords } from '../expand/similar.js';
import { andMaybe, group } from '../plan/operators.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { QueryNode, SimilarNode } from '../query/node.js';
import { Memo } from '../store/cache.js';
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

/** About what the query for one word takes. */
const WORD_BYTES = 250;

/** The words to search for. */
interface Lesson {
  /** The neighbours were found under this scheme. */
  readonly scheme: Setting['scheme'];
  readonly own: readonly QueryNode[];
  /** What the neighbours multiply the weight of each of those by. */
  readonly gains: readonly number[];
  readonly added: readonly QueryNode[];
}

/** The same documents are asked about again and again: for each visitor, and each further page. */
const lessons = new WeakMap<Snapshot, Memo<string, Lesson>>();

/** Matches the documents that share a telling word with the sources, and ranks them with the help of the best few. */
export function planSimilar(node: SimilarNode, factor: number, setting: Setting): PlanNode {
  const { snapshot, loader, scheme, plan } = setting;
  const { views, documentCount } = snapshot;
  const learns = factor > 0 && documentCount >= FEWEST_DOCUMENTS && node.maxTerms >= FEWEST_TERMS;
  const key = learns && scheme && node.examples.length === 0 ? JSON.stringify(node) : undefined;
  if (key && !lessons.has(snapshot)) lessons.set(snapshot, new Memo(views[0].segment.cache));
  const last = key ? lessons.get(snapshot)?.get(key) : undefined;
  const known = last?.scheme === scheme ? last : undefined;
  const [lesson, leaves] = known
    ? [known, known.own.map((word) => plan(word, 1))]
    : study(node, learns, factor, setting);
  if (key && !known && !loader.incomplete) {
    lessons.get(snapshot)?.set(key, lesson, WORD_BYTES * (lesson.own.length + lesson.added.length));
  }
  if (!learns) return group('or', leaves, documentCount);
  const own = leaves.map((leaf, i) => (leaf.kind === 'leaf' ? rescaledLeaf(leaf, factor * lesson.gains[i]) : leaf));
  const added = lesson.added.map((word) => unnamed(plan(word, factor)));
  return andMaybe(group('or', own, documentCount), group('or', added, documentCount));
}

/** Also gives the plans of the sources' own words. Those to learn from are planned with a factor of 1. */
function study(node: SimilarNode, learns: boolean, factor: number, setting: Setting): [Lesson, PlanNode[]] {
  const { snapshot, loader, plan } = setting;
  const sources = locateAll(node.ids, setting);
  const words = new SourceWords(
    node,
    sources.map((source) => termsAt(source, setting)),
    new SnapshotReader(snapshot, loader),
    (prefixes) => sharedVocabulary(snapshot, prefixes, node.stopWords),
  );
  const own = words.chosen.map((word) => words.query(word));
  const says = words.chosen.map(({ say }) => say);
  const leaves = own.map((word) => plan(word, learns ? 1 : factor));
  let added: QueryNode[] = [];
  if (learns && !loader.incomplete) {
    const live = snapshot.views.map((view) => view.live);
    const best = bestMatches(group('or', cheapest(leaves), snapshot.documentCount), NEIGHBOURS, live, sources);
    added = words.learnFrom(best.map((match) => termsAt(match, setting))).map((word) => words.query(word));
  }
  return [{ scheme: setting.scheme, own, gains: words.chosen.map(({ say }, i) => say / says[i]), added }, leaves];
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
  return leaf.kind === 'leaf' ? { ...leaf, terms: [] } : leaf;
}
