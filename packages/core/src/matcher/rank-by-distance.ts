import { fullBitset, listBits } from '../codec/bitset.js';
import { Nearest } from '../geo/nearest.js';
import { placeTree } from '../plan/places.js';
import type { Boundary } from './boundary.js';
import type { MatchSets } from './match-sets.js';
import type { Search } from './search.js';
import { Candidate, TopDocuments } from './top-documents.js';

/** Measuring a match takes about as long as passing over this many documents that do not match. */
const MEASURE_COST = 3;

/** The best `count` documents, in a sort that starts with a distance. Without `sets`, every live document matches. */
export function rankByDistance(
  search: Search,
  count: number,
  sets: MatchSets | undefined,
  after: Boundary | undefined,
): Candidate[] {
  const { columns, distances } = search.sort[0]!;
  const top = new TopDocuments(count, search.sort, after);
  const least = after && ((after.firstValue as number | undefined) ?? Infinity);
  search.snapshot.views.forEach((view, segment) => {
    const bits = sets ? sets.bits[segment] : view.live;
    if (sets && !bits) return;
    const column = columns[segment];
    const window = { least, most: top.worst ? distances!.of(top.worst) : Infinity };
    const start = (): Nearest => new Nearest(placeTree(view, column), column, distances!.origin, bits, count, window);
    // How long the tree takes depends on where the matches are, so it gets as long as measuring them all would take.
    const budget = MEASURE_COST * (sets?.counts[segment] ?? Infinity);
    const nearest = start().descend(budget) ?? start().scan(bits!);
    const found: number[] = [];
    nearest.each((doc, metres) => distances!.note(segment, (found[found.length] = doc), metres));
    if (nearest.hasRoom) {
      for (const doc of listBits(bits ?? fullBitset(view.size)))
        if (typeof column.value(doc) !== 'number') found.push(doc);
    }
    const list = found.length > 0 ? search.open(segment) : undefined;
    for (const doc of Int32Array.from(found).sort()) {
      if (list?.check(doc, 0)) top.offer(new Candidate(segment, doc, list.weight(), search.orderOf(segment, doc)));
    }
  });
  return top.ranked();
}
