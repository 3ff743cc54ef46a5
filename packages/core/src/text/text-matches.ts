import { countBits, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import type { TextNode } from '../query/text-node.js';
import type { Loader } from '../store/loader.js';
import { BoundText } from './bound-text.js';
import { RelaxedReading } from './relaxed-reading.js';

/** The documents of one revision that a text with a reading matches. */
export interface TextMatches {
  readonly text: BoundText;
  /** By segment. */
  readonly bits: readonly (Bitset | undefined)[];
  readonly counts: readonly number[];
}

/** A request settles its text once, and then counts, ranks and explains it. The matches last as long as that node. */
const known = new WeakMap<TextNode, WeakMap<Snapshot, TextMatches>>();

/** Keeps what was worked out while a text was being settled. */
export function rememberMatches(
  node: TextNode,
  snapshot: Snapshot,
  text: BoundText,
  bits: readonly (Bitset | undefined)[],
): TextMatches {
  const matches = { text, bits, counts: bits.map((set) => (set ? countBits(set) : 0)) };
  known.set(node, new WeakMap([[snapshot, matches]]));
  return matches;
}

/** The matches of a text. One whose reading is not settled is read strictly. There are none if a read missed. */
export function textMatches(node: TextNode, snapshot: Snapshot, loader: Loader): TextMatches {
  const found = known.get(node)?.get(snapshot);
  if (found) return found;
  const { reading = 'strict', least = 1 } = node;
  const text = new BoundText(node, reading !== 'strict', snapshot, loader);
  const isRelaxed = reading === 'relaxed' && !loader.incomplete;
  const relaxed = isRelaxed ? RelaxedReading.of(node, text, snapshot, loader) : undefined;
  if (loader.incomplete) return { text, bits: [], counts: snapshot.views.map(() => 0) };
  const bits = relaxed?.matches(least) ?? snapshot.views.map((_, i) => text.withAll(i));
  return rememberMatches(node, snapshot, text, bits);
}
