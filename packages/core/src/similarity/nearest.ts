import { countBits } from '../codec/bitset.js';
import { floatsOf, VECTOR_KIND, vectorPartName } from '../document/vector.js';
import { InvalidArgumentError } from '../errors.js';
import { loadedPartKind } from '../parts/index.js';
import { describeNode } from '../query/describe.js';
import { DEFAULT_NEIGHBOURS, type VectorNode } from '../query/similarity-nodes.js';
import type { VectorKind } from '../vector/index.js';
import { locateAll, type SimilaritySelection, type Setting } from './setting.js';
import { ListedWeights, type Weighed } from './weight-sources.js';

/** The documents that a vector node matches, with their weights. */
export function findNearest(node: VectorNode, setting: Setting): ListedWeights {
  if (node.texts.length > 0) {
    throw new InvalidArgumentError(
      'A vector query holds text, which only a connection with an embed function can search. Give it a vector.',
    );
  }
  const { snapshot, loader } = setting;
  const { views, firstDocs } = snapshot;
  const subject = { description: describeNode(node), slot: node.slot };
  // The code of the kind is loaded if any segment holds vectors.
  const kind = loadedPartKind(VECTOR_KIND) as VectorKind | undefined;
  const vector = kind && meanOf([...node.vectors, ...vectorsOfSources(node, kind, setting)], node);
  const passing = setting.passing();
  if (!kind || !vector || !passing) return new ListedWeights(snapshot, subject, []);

  const { k = DEFAULT_NEIGHBOURS, exact } = node;
  const order = (segment: number, doc: number): number => firstDocs[segment] + doc;
  const among = (selection: SimilaritySelection): Weighed[] => {
    const haystacks = views.map(({ segment, live, liveCount }, i) => {
      const allowed = selection[i];
      return { segment, allowed, allowedCount: !allowed || allowed === live ? liveCount : countBits(allowed) };
    });
    return kind.findNeighbours({ name: vectorPartName(node), vector, k, exact, order }, haystacks, loader);
  };
  const nearest = among(passing.all);
  // A facet that ignores its own refinement counts the neighbours that the search would have had without it.
  const others = passing.ignoring.flatMap((selection) => {
    const outside = new Set(among(selection));
    const best = [...nearest, ...outside].sort(
      (a, b) => b.weight - a.weight || order(a.segment, a.doc) - order(b.segment, b.doc),
    );
    return best.slice(0, k).filter((one) => outside.has(one));
  });
  return new ListedWeights(snapshot, subject, nearest, others);
}

function vectorsOfSources(node: VectorNode, kind: VectorKind, setting: Setting): Float32Array[] {
  return locateAll(node.ids, setting).flatMap(({ segment: index, doc }) => {
    const { segment } = setting.snapshot.views[index];
    const layout = segment.parts.get(vectorPartName(node))?.layout as Parameters<VectorKind['read']>[1] | undefined;
    const bytes = layout && kind.read(segment, layout, doc, setting.loader);
    return bytes ? [floatsOf(bytes)] : [];
  });
}

/** Under cosine each vector counts the same however long it is, and opposites that cancel leave nothing to search for. */
function meanOf(vectors: readonly ArrayLike<number>[], { metric, dimensions }: VectorNode): Float32Array | undefined {
  if (vectors.length < 2) return vectors.length === 0 ? undefined : new Float32Array(vectors[0]);
  const mean = new Float32Array(dimensions);
  for (const vector of vectors) {
    const length = metric === 'cosine' ? Math.hypot(...Array.from(vector)) : 1;
    for (let i = 0; i < dimensions; i++) mean[i] += vector[i] / length / vectors.length;
  }
  return metric === 'cosine' && mean.every((number) => number === 0) ? undefined : mean;
}
