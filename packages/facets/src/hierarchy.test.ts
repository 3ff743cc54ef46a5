import { expect, test } from 'vitest';
import { spiesOn } from '../../../test/support/spies.js';
import { listTree, pathLevels, type FacetNode } from './hierarchy.js';

const outline = (nodes: FacetNode[]): string =>
  nodes
    .map(({ label, count, selected, children }) => {
      return `${selected ? '*' : ''}${label} ${count}${children.length > 0 ? ` (${outline(children)})` : ''}`;
    })
    .join(', ');

test.each([
  ['a/b/c', '/', ['a', 'a/b', 'a/b/c']],
  ['/usr/bin', '/', ['/usr', '/usr/bin']],
  ['a//b', '/', ['a', 'a/', 'a//b']],
  ['a:::b', '::', ['a', 'a:::b']],
  ['', '/', ['']],
])('the levels of %j', (path, separator, levels) => {
  expect(pathLevels(path, separator)).toEqual(levels);
});

test('the limit applies to each node, and a selected path keeps its ancestors', async () => {
  const documents = [['a/x', 'a/y'], ['a/x'], ['a'], ['b/z/deep'], ['a b']];
  const [spy] = await spiesOn([documents.map((paths) => paths.flatMap((path) => pathLevels(path, '/')))]);
  expect(outline(listTree(spy, '/'))).toBe('a 3 (x 2, y 1), a b 1, b 1 (z 1 (deep 1))');
  expect(outline(listTree(spy, '/', { limit: 1 }))).toBe('a 3 (x 2)');
  expect(outline(listTree(spy, '/', { limit: 1, selected: ['b/z', 'c/d'] }))).toBe(
    'a 3 (x 2), b 1 (*z 1 (deep 1)), c 0 (*d 0)',
  );
});
