import { InvalidArgumentError, type Value } from 'xapling/core';
import { listCandidates, type Counted, type FacetValue, type ValueListOptions } from './value-counts.js';

/** A step of a hierarchy. Its `value` is the whole path, and its count includes everything below it. */
export interface FacetNode extends FacetValue<string> {
  /** The last part of the path. */
  label: string;
  children: FacetNode[];
}

/**
 * A path's ancestors from the top down, then the path itself. Index them all, and a document counts once at every
 * level that it lies under.
 *
 * @example
 * pathLevels('books/fantasy', '/'); // ['books', 'books/fantasy']
 */
export function pathLevels(path: string, separator: string): string[] {
  if (separator === '') throw new InvalidArgumentError('The separator of a hierarchy is a string that is not empty.');
  const levels: string[] = [];
  for (let at = path.indexOf(separator); at >= 0; at = path.indexOf(separator, at + separator.length)) {
    // A leading separator, as in a file's path, has no level above it.
    if (at > 0) levels.push(path.slice(0, at));
  }
  levels.push(path);
  return levels;
}

function append<K, V>(groups: Map<K, V[]>, key: K, member: V): void {
  const group = groups.get(key);
  if (group) group.push(member);
  else groups.set(key, [member]);
}

/**
 * Nests the paths that a spy counted, which were indexed through `pathLevels`. `limit` and `sort` apply to the children
 * of each node. A selected path is always there, with its ancestors.
 */
export function listTree(spy: Counted, separator: string, options: Omit<ValueListOptions, 'accept'> = {}): FacetNode[] {
  const { limit, sort, compare } = options;
  const tally = spy.tally();
  const counted = new Map<string | undefined, number[]>();
  tally.values.forEach((path, index) => {
    if (typeof path === 'string') append(counted, pathLevels(path, separator).at(-2), index);
  });

  const selected = new Set(options.selected);
  const kept = new Map<string | undefined, Value[]>();
  for (const path of selected) {
    let parent: string | undefined;
    for (const level of pathLevels(String(path), separator)) {
      append(kept, parent, level);
      parent = level;
    }
  }

  // A list of pending nodes stands in for recursion, because the data decides how deep a path is.
  const roots: FacetNode[] = [];
  const pending: [parent: string | undefined, children: FacetNode[]][] = [[undefined, roots]];
  for (const [parent, children] of pending) {
    for (const entry of listCandidates(tally, counted.get(parent) ?? [], {
      limit,
      sort,
      compare,
      selected: kept.get(parent),
    })) {
      const value = String(entry.value);
      const label = parent === undefined ? value : value.slice(parent.length + separator.length);
      const node: FacetNode = { value, label, count: entry.count, selected: selected.has(value), children: [] };
      children.push(node);
      if (counted.has(value) || kept.has(value)) pending.push([value, node.children]);
    }
  }
  return roots;
}
