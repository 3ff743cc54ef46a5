import { expect, test } from 'vitest';
import { describeWith, sharedData } from '../../test/support/requirements.js';
import { evaluate } from './evaluate.js';
import { ndcg } from './ndcg.js';
import { judgedTasks } from './tasks.js';

test('nDCG discounts by rank, and stops at ten', () => {
  const ranking = [...'abcdefghijk'];
  expect(ndcg(ranking, new Set('ab'))).toBe(1);
  expect(ndcg(ranking, new Set('c'))).toBe(0.5);
  expect(ndcg(ranking, new Set('az'))).toBeCloseTo(0.6131, 4);
  expect(ndcg(ranking, new Set('k'))).toBe(0);
  expect(ndcg(ranking, new Set(ranking))).toBe(1);
  expect(ndcg([], new Set('a'))).toBe(0);
});

describeWith('shared', 'the default ranking', () => {
  test.each([
    ['cranfield', 'search', 0.402],
    ['cranfield', 'similar', 0.385],
    ['cacm', 'search', 0.491],
  ])('on %s, %s reaches an nDCG@10 of %f', async (name, kind, target) => {
    const task = judgedTasks(name, sharedData(`${name}.json.gz`)).find((task) => task.kind === kind)!;
    const [score] = await evaluate(task, [undefined]);
    expect(score.all).toBeGreaterThanOrEqual(target);
  });
});
