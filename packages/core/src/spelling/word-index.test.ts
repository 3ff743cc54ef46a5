import { describe, expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { EditDistance } from './edit-distance.js';
import { WordIndex } from './word-index.js';

/** The textbook table: the distance from the target to each beginning of the word. */
function distancesToBeginnings(target: string[], word: string[]): number[] {
  const table = Array.from({ length: word.length + 1 }, (_, i) =>
    Array.from({ length: target.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= word.length; i++) {
    for (let j = 1; j <= target.length; j++) {
      const swapped = i > 1 && j > 1 && word[i - 1] === target[j - 2] && word[i - 2] === target[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(word[i - 1] !== target[j - 1]),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table.map((row) => row[target.length]);
}

function bruteForce(words: string[], target: string, limit: number, { fixedPrefix = 0, partial = false }) {
  return words
    .filter((word) => word.startsWith([...target].slice(0, fixedPrefix).join('')))
    .map((word) => {
      const distances = distancesToBeginnings([...target], [...word]);
      return { word, distance: partial ? Math.min(...distances) : distances[distances.length - 1] };
    })
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance);
}

describe('WordIndex', () => {
  it('counts a swap as one edit, and puts the nearest first', () => {
    const index = new WordIndex(['dragon', 'dragons', 'drain', 'wagons']);
    expect(index.near('dargon', 2)).toEqual([
      { word: 'dragon', distance: 1 },
      { word: 'dragons', distance: 2 },
    ]);
    expect(index.near('darg', 1, { partial: true }).map(({ word }) => word)).toEqual(['dragon', 'dragons']);
  });

  it('finds nothing among no words', () => {
    expect(new WordIndex([]).near('a', 2, { partial: true })).toEqual([]);
  });

  it('agrees with brute force', () => {
    const random = new Random(11);
    let found = 0;
    for (let round = 0; round < 80; round++) {
      const letters = [...random.pick(['ab', 'abcde', 'aé𐐨𐐩ｚ'])];
      // Long shared beginnings take words across the deepest level of the tree.
      const stem = random.array(random.pick([0, 0, 0, 24, 27]), () => random.pick(letters)).join('');
      const make = (extra: string[] = []) =>
        stem + random.array(random.int(0, 7), () => random.pick([...letters, ...extra])).join('');
      const words = [...new Set(random.array(random.int(1, stem ? 25 : 150), () => make()))].sort();
      const index = new WordIndex(words);
      for (let query = 0; query < 30; query++) {
        const [target, limit] = [make(['ж']), random.int(0, 3)];
        const options = { fixedPrefix: random.pick([0, 0, 1, 3]), partial: random.chance(0.4) };
        const expected = bruteForce(words, target, limit, options);
        const label = JSON.stringify({ target, limit, options });
        expect(index.near(target, limit, options), label).toEqual(expected);
        const measure = new EditDistance(target, limit, options);
        const distances = new Map(expected.map(({ word, distance }) => [word, distance]));
        expect(
          words.map((word) => measure.to(word)),
          label,
        ).toEqual(words.map((word) => distances.get(word)));
        found += expected.length;
      }
    }
    expect(found).toBeGreaterThan(10_000);
  });
});
