import { countShared, fullBitset, nextBit, END, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { narrow } from '../plan/narrow.js';
import type { Planner } from '../plan/planner.js';
import { conditionsOn, type Condition } from '../query/conditions.js';
import type { QueryNode } from '../query/node.js';
import type { Query } from '../query/query.js';
import { textNode, type TextNode } from '../query/text-node.js';
import { childrenOf, mapChildren, someNode } from '../query/walk.js';
import type { Loader } from '../store/loader.js';
import { BoundText, RelaxedReading, rememberMatches } from '../text/index.js';

function isUnsettled(node: QueryNode): node is TextNode {
  return node.kind === 'text' && node.reading === undefined;
}

/** The first text that has no reading yet, with all the conditions on it. */
export function firstUnsettled(node: QueryNode): { text: TextNode; conditions: Condition[] | undefined } | undefined {
  if (isUnsettled(node)) return { text: node, conditions: [] };
  const children = childrenOf(node);
  for (let i = 0; i < children.length; i++) {
    const found = firstUnsettled(children[i]);
    if (!found) continue;
    const own = found.conditions && conditionsOn(node, i);
    return { text: found.text, conditions: own && found.conditions?.concat(own) };
  }
  return undefined;
}

/** A condition holds another text that is still to be settled to all that it might come to match. */
export function loosest(node: QueryNode): QueryNode {
  if (isUnsettled(node)) return { ...node, reading: node.relax ? 'relaxed' : 'typos' };
  // The nearest are chosen among the text's matches, so they rule nothing out beforehand.
  if (node.kind === 'vector') return { kind: 'all' };
  return node.kind === 'andNot'
    ? { ...node, children: [loosest(node.children[0]), ...node.children.slice(1)] }
    : mapChildren(node, loosest);
}

/** For each segment, the documents that meet the conditions. */
function meeting(conditions: readonly Condition[], { views }: Snapshot, planner: Planner): (segment: number) => Bitset {
  const plans = conditions.map(({ node, excludes }) => planner.plan(excludes ? node : loosest(node), 0));
  const known: Bitset[] = [];
  const find = (segment: number): Bitset => {
    const bits = fullBitset(views[segment].size);
    plans.forEach((plan, i) => narrow(bits, plan, segment, conditions[i].excludes));
    return bits;
  };
  return (segment) => (known[segment] ??= find(segment));
}

/** The node with a reading, and with only the forms that some live document has. */
function settled(node: TextNode, { words }: BoundText, reading: TextNode['reading'], least?: number): TextNode {
  const used = words.map(({ word, forms }) => ({ ...word, forms: [...new Set(forms.map(({ form }) => form))] }));
  return textNode({ ...node, words: used, reading, least });
}

/** `undefined` if pages are missing. */
function choose(
  node: TextNode,
  conditions: readonly Condition[] | undefined,
  snapshot: Snapshot,
  planner: Planner,
  loader: Loader,
): TextNode | undefined {
  const strict = new BoundText(node, false, snapshot, loader);
  const among = conditions?.length ? meeting(conditions, snapshot, planner) : undefined;
  const read = (text: BoundText, reading: TextNode['reading'], anyway = false): TextNode | undefined => {
    const all = snapshot.views.map((_, segment) => text.withAll(segment));
    const finds = (bits: Bitset | undefined, segment: number): boolean =>
      bits !== undefined && nextBit(bits, 0) !== END && (!among || countShared(bits, among(segment)) > 0);
    if (!anyway && !all.some(finds)) return undefined;
    const chosen = settled(node, text, reading);
    rememberMatches(chosen, snapshot, text, all);
    return chosen;
  };
  if (loader.incomplete) return undefined;
  // What is excluded is excluded as it was typed: a near miss would hide documents that nobody asked to hide.
  const asTyped = read(strict, 'strict', !conditions);
  if (asTyped) return asTyped;

  const hasTypos = node.words.some(({ forms }) => forms.some(({ typos }) => typos));
  const loose = hasTypos ? new BoundText(node, true, snapshot, loader) : strict;
  if (loader.incomplete) return undefined;
  const mistyped = hasTypos ? read(loose, 'typos') : undefined;
  if (mistyped || !node.relax) return mistyped ?? read(strict, 'strict', true);

  const relaxed = RelaxedReading.of(node, loose, snapshot, loader);
  if (!relaxed) return undefined;
  const least = relaxed.least(among);
  if (least === 0) return read(strict, 'strict', true);
  const chosen = settled(node, loose, 'relaxed', least);
  rememberMatches(chosen, snapshot, loose, relaxed.matches(least));
  return chosen;
}

/**
 * Gives each typed text of a query the strictest reading under which the query finds anything, from left to right. It
 * runs in the load step, and gives `undefined` if pages are missing.
 */
export function settleText(query: Query, snapshot: Snapshot, planner: Planner, loader: Loader): Query | undefined {
  while (someNode(query.node, isUnsettled)) {
    const { text, conditions } = firstUnsettled(query.node)!;
    const chosen = choose(text, conditions, snapshot, planner, loader);
    if (!chosen) return undefined;
    query = query.replaceText(text, chosen);
  }
  return query;
}
