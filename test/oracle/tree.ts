import {
  FixedWeightPostingSource,
  Query,
  ValueMapPostingSource,
  ValueWeightPostingSource,
  type Value,
} from 'xapling/core';

export type GroupOperator = 'and' | 'or' | 'xor' | 'max' | 'synonym' | 'andNot' | 'andMaybe' | 'filter';

/** A query before either engine's builders have simplified it. engine.py reads the same. */
export type Tree =
  | { op: 'term'; term: string; wqf: number }
  | { op: 'all' | 'nothing' }
  | { op: GroupOperator; children: Tree[] }
  | { op: 'phrase' | 'near' | 'eliteSet'; children: Tree[]; parameter: number }
  | { op: 'scale'; child: Tree; factor: number }
  | {
      op: 'wildcard';
      pattern: string;
      limit: number;
      onLimit: 'error' | 'first' | 'mostFrequent';
      combiner: 'synonym' | 'or' | 'max';
    }
  | { op: 'valueRange'; slot: number; begin: Value; end: Value }
  | { op: 'valueGe' | 'valueLe'; slot: number; value: Value }
  | { op: 'valueWeight'; slot: number }
  | { op: 'fixedWeight'; weight: number }
  | { op: 'valueMap'; slot: number; weights: [string, number][]; defaultWeight: number };

/** A tree and all that is under it. */
export function subtrees(tree: Tree): Tree[] {
  const children = 'children' in tree ? tree.children : 'child' in tree ? [tree.child] : [];
  return [tree, ...children.flatMap(subtrees)];
}

/** Builds a tree with our public builders. */
export function toQuery(tree: Tree): Query {
  switch (tree.op) {
    case 'term':
      return Query.term(tree.term, { wqf: tree.wqf });
    case 'all':
      return Query.matchAll();
    case 'nothing':
      return Query.matchNothing();
    case 'andNot':
    case 'andMaybe':
    case 'filter':
      return tree.children.map(toQuery).reduce((left, right) => Query[tree.op as 'filter'](left, right));
    case 'phrase':
    case 'near':
      return Query[tree.op](tree.children.map(toQuery), { window: tree.parameter });
    case 'eliteSet':
      return Query.eliteSet(tree.children.map(toQuery), { size: tree.parameter });
    case 'scale':
      return Query.scale(toQuery(tree.child), tree.factor);
    case 'wildcard':
      return Query.wildcard(tree.pattern, { limit: tree.limit, onLimit: tree.onLimit, combiner: tree.combiner });
    case 'valueRange':
      return Query.valueRange(tree.slot, tree.begin, tree.end);
    case 'valueGe':
    case 'valueLe':
      return Query[tree.op](tree.slot, tree.value);
    case 'valueWeight':
      return Query.source(new ValueWeightPostingSource(tree.slot));
    case 'fixedWeight':
      return Query.source(new FixedWeightPostingSource(tree.weight));
    case 'valueMap':
      return Query.source(new ValueMapPostingSource(tree.slot, tree.weights, { defaultWeight: tree.defaultWeight }));
    default:
      return Query[tree.op](tree.children.map(toQuery));
  }
}
