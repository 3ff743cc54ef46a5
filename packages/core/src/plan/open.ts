import { END } from '../codec/bitset.js';
import { AllPostList } from '../postlist/all.js';
import { AndPostList } from '../postlist/and.js';
import { AndMaybePostList } from '../postlist/and-maybe.js';
import { AndNotPostList } from '../postlist/and-not.js';
import { MaxPostList } from '../postlist/max.js';
import { NearPostList } from '../postlist/near.js';
import { OrPostList } from '../postlist/or.js';
import { PhrasePostList } from '../postlist/phrase.js';
import { PositionCursor } from '../postlist/positional.js';
import type { PostList } from '../postlist/post-list.js';
import { ScoredTermPostList } from '../postlist/scheme.js';
import { SourcePostList } from '../postlist/source.js';
import { TermPostList } from '../postlist/term.js';
import { TermsAndPostList } from '../postlist/terms-and.js';
import { TermsOrPostList } from '../postlist/terms-or.js';
import { ValueRangePostList } from '../postlist/value-range.js';
import { XorPostList } from '../postlist/xor.js';
import type { GroupPlan, LeafPlan, PlanNode } from './plan-node.js';

/**
 * A new posting-list tree for one segment, or `undefined` if nothing there can match. With a `limit`, it is right only
 * about the documents below that, and spends little time on the others; it then cannot `fill` or `restrict`.
 */
export function openPlan(node: PlanNode, segment: number, limit: number = END): PostList | undefined {
  switch (node.kind) {
    case 'leaf':
      return openLeaf(node, segment, limit);
    case 'and':
    case 'or':
      return openSum(node, segment, limit);
    case 'xor':
    case 'max': {
      const lists = node.children.flatMap((child) => openPlan(child, segment, limit) ?? []);
      return lists.length < 2 ? lists.at(0) : node.kind === 'xor' ? new XorPostList(lists) : new MaxPostList(lists);
    }
    case 'andNot':
    case 'andMaybe': {
      const first = openPlan(node.children[0], segment, limit);
      const second = first && openPlan(node.children[1], segment, limit);
      if (!first || !second) return first;
      if (node.kind === 'andNot') return new AndNotPostList(first, second);
      return TermsOrPostList.withOptional(first, second) ?? new AndMaybePostList(first, second);
    }
    case 'phrase':
    case 'near': {
      const all = openPlan(node.children[0], segment, limit);
      if (!all) return undefined;
      const words = node.words.map(({ lists, positions }) => new PositionCursor(lists[segment], positions[segment]));
      return node.kind === 'phrase'
        ? new PhrasePostList(all, words, node.window)
        : new NearPostList(all, words, node.window);
    }
    case 'range': {
      const range = node.ranges[segment];
      return range && new ValueRangePostList(range, limit);
    }
    case 'source':
      return new SourcePostList(node.source, node.segments[segment], node.factor, limit);
    case 'text':
    case 'weightless':
      return node.open(segment, limit);
    case 'all':
      return new AllPostList(Math.min(node.sizes[segment], limit));
    case 'nothing':
      return undefined;
  }
}

function openLeaf({ lists, weighting, frequency }: LeafPlan, segment: number, limit: number): PostList | undefined {
  const postings = lists[segment];
  if (postings.size === 0 || frequency.upper === 0) return undefined;
  const scored = weighting?.scored;
  if (weighting && !scored)
    return new TermPostList(postings, weighting.norms?.[segment], weighting.scale, weighting.offset, limit);
  const list = new TermPostList(postings, undefined, 0, 0, limit);
  if (!scored) return list;
  return new ScoredTermPostList(list, scored.scorer, scored.scheme, scored.factor, weighting.columns[segment]);
}

/** Plain terms go together into one of the fast lists. The plan says which, so every segment adds in the same order. */
function openSum({ kind, children }: GroupPlan, segment: number, limit: number): PostList | undefined {
  const terms: TermPostList[] = [];
  const others: PostList[] = [];
  for (const child of children) {
    const list = openPlan(child, segment, limit);
    if (!list && kind === 'and') return undefined;
    if (child.kind === 'leaf' && list instanceof TermPostList) terms.push(list);
    else if (list) others.push(list);
  }
  if (terms.length > 1) others.push(kind === 'and' ? new TermsAndPostList(terms) : new TermsOrPostList(terms));
  else if (terms.length === 1) others.push(terms[0]);
  return others.length < 2 ? others.at(0) : kind === 'and' ? new AndPostList(others) : new OrPostList(others);
}
