import type { Tally, Value } from 'xapling/core';
import { pathLevels, type FacetNode } from 'xapling/facets';
import { facetKey, type FacetField } from '../model/facet-field.js';

const commonest = new WeakMap<Tally, Map<Value, string>>();

/** For each folded value, the way in which most documents write it; among equals, the first by code unit. */
function commonestOf(field: FacetField, written: Tally): Map<Value, string> {
  let forms = commonest.get(written);
  if (forms) return forms;
  commonest.set(written, (forms = new Map()));
  const most = new Map<Value, number>();
  written.values.forEach((value, i) => {
    const key = facetKey(field, value);
    if (written.counts[i] <= (most.get(key) ?? 0)) return;
    most.set(key, written.counts[i]);
    forms.set(key, String(value));
  });
  return forms;
}

/**
 * Gives a folded facet's values back as they are most often written in the whole index, so that a value keeps its name
 * from search to search. One that no document has is written as it was `chosen`.
 */
export function writtenForms(field: FacetField, written: Tally, chosen: readonly Value[]): (key: Value) => string {
  const forms = commonestOf(field, written);
  const { separator } = field.options;
  const own = (key: Value): string =>
    forms.get(key) ?? String(chosen.find((one) => facetKey(field, one) === key) ?? key);
  if (separator === undefined) return own;
  // A path has to start with its parent as that is shown.
  return (key) =>
    pathLevels(String(key), separator).reduce((shown, level, depth) => {
      const path = own(level);
      return depth === 0 ? path : shown + path.slice(pathLevels(path, separator).at(-2)?.length ?? 0);
    }, '');
}

/** Gives the nodes of a tree their `written` forms, if there are any. */
export function respell(
  roots: FacetNode[],
  separator: string,
  written: ((key: Value) => string) | undefined,
): FacetNode[] {
  for (const pending = written ? [...roots] : []; pending.length > 0;) {
    const node = pending.pop()!;
    node.value = written!(node.value);
    const parent = pathLevels(node.value, separator).at(-2);
    node.label = parent === undefined ? node.value : node.value.slice(parent.length + separator.length);
    for (const child of node.children) pending.push(child);
  }
  return roots;
}
