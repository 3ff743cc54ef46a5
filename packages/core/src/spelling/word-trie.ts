import type { Steps } from '../store/pace.js';
import type { EditDistanceLimits } from './edit-distance.js';

/** A set of states is one 32-bit integer, with a bit for each length of the target's beginning. */
export const MAX_TARGET_LENGTH = 28;
export const MAX_TRIE_DISTANCE = 2;

const MAX_DEPTH = MAX_TARGET_LENGTH + MAX_TRIE_DISTANCE + 1;
/** How many words are taken in between two chances to pause. */
const WORDS_PER_STEP = 4096;
const NOT_NEAR = MAX_TRIE_DISTANCE + 1;

/** For each word, how many of its first characters it shares with the one before, and for each level, its nodes. */
function* measure(words: readonly string[]): Steps<{ shared: Uint8Array; levelSizes: Int32Array }> {
  const shared = new Uint8Array(words.length);
  const levelSizes = new Int32Array(MAX_DEPTH + 2);
  const path = new Int32Array(MAX_DEPTH).fill(-1);
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    let common = 0;
    let depth = 0;
    for (let at = 0; at < word.length && depth < MAX_DEPTH; depth++) {
      const character = word.codePointAt(at) as number;
      at += character > 0xffff ? 2 : 1;
      if (common === depth && path[depth] === character) common++;
      else levelSizes[depth + 1]++;
      path[depth] = character;
    }
    if (depth < MAX_DEPTH) path[depth] = -1;
    shared[index] = common;
    if (index % WORDS_PER_STEP === 0) yield;
  }
  return { shared, levelSizes };
}

/**
 * Sorted words as a tree of their characters, walked with a bit-parallel edit-distance automaton. Nodes are numbered
 * level by level, so the children of a node lie together and end where those of the next node begin.
 */
export class WordTrie {
  /** Twice the number of the node's character, plus 1 if a word ends at the node. */
  #labels = new Int32Array(0);
  #firstChild = new Int32Array(0);
  /** The first of the words under the node. */
  #firstWord = new Int32Array(0);
  /** Numbers for the characters past ASCII, which stand for themselves. */
  readonly #alphabet = new Map<number, number>();
  /** For each character, where the present target has it. All zero between searches. */
  #places = new Int32Array(0);
  #wordCount = 0;

  /** Takes the words, once, before any search. */
  *fill(words: readonly string[]): Steps {
    const { shared, levelSizes } = yield* measure(words);
    // The next free node of each level. Sorted words fill every level from left to right.
    const free = new Int32Array(levelSizes.length);
    let nodes = 1;
    for (let level = 1; level < free.length; nodes += levelSizes[level++]) free[level] = nodes;
    const labels = (this.#labels = new Int32Array(nodes));
    const firstChild = (this.#firstChild = new Int32Array(nodes + 1));
    const firstWord = (this.#firstWord = new Int32Array(nodes));
    firstChild[0] = 1;
    firstChild[nodes] = nodes;
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      let node = 0;
      let at = 0;
      for (let depth = 1; at < word.length && depth <= MAX_DEPTH; depth++) {
        const character = word.codePointAt(at) as number;
        at += character > 0xffff ? 2 : 1;
        if (depth <= shared[index]) continue;
        node = free[depth]++;
        labels[node] = (character < 128 ? character : this.#enrol(character)) << 1;
        firstChild[node] = free[depth + 1];
        firstWord[node] = index;
      }
      if (at === word.length) labels[node] |= 1;
      if (index % WORDS_PER_STEP === 0) yield;
    }
    this.#places = new Int32Array(128 + this.#alphabet.size + 1);
    this.#wordCount = words.length;
  }

  get bytes(): number {
    return this.#labels.byteLength * 3 + this.#places.byteLength;
  }

  /**
   * For each distance up to `limit`, the indexes of the words at that distance from the target, in order.
   * With `onStart` it lists no words, and reports each start of a word that is nearer than all shorter ones.
   */
  near(
    target: readonly number[],
    limit: number,
    { fixedPrefix = 0, partial = false }: EditDistanceLimits,
    onStart?: (index: number, length: number, distance: number) => void,
  ): number[][] {
    const labels = this.#labels;
    const firstChild = this.#firstChild;
    const firstWord = this.#firstWord;
    const places = this.#places;
    const letters = target.map((code) => (code < 128 ? code : (this.#alphabet.get(code) ?? places.length - 1)));
    const fixed = Math.min(fixedPrefix, letters.length);
    const goal = 1 << letters.length;
    const mask = (goal << 1) - 1;
    const found: number[][] = [[], [], []];
    // A smaller limit starts with some edits already spent.
    const spent = MAX_TRIE_DISTANCE - limit;

    // Bit j of `rN` says that the path so far is within N edits of the target's first j characters. Bit j of `tN` says
    // that it will be, if the next character completes a swap. `end` is one past the last word under the node.
    const visit = (
      node: number,
      end: number,
      depth: number,
      r0: number,
      r1: number,
      r2: number,
      t1: number,
      t2: number,
      inherited: number,
    ): void => {
      const own = (r2 & goal) === 0 ? NOT_NEAR : (r1 & goal) === 0 ? 2 : (r0 & goal) === 0 ? 1 : 0;
      const best = partial && inherited < own ? inherited : own;
      if (onStart) {
        if (own < inherited) onStart(firstWord[node], depth, own - spent);
      } else if (best !== NOT_NEAR && depth >= fixed && (labels[node] & 1) !== 0) found[best].push(firstWord[node]);
      const passed = partial && depth >= fixed ? best : NOT_NEAR;
      // With every edit spent, only a character that the target has in the right place keeps the path alive.
      const needed = r1 === 0 && passed === NOT_NEAR ? (r2 << 1) | (t2 >> 1) : 0;
      const last = firstChild[node + 1];
      for (let child = firstChild[node]; child < last; child++) {
        const letter = labels[child] >> 1;
        const same = places[letter];
        if ((needed !== 0 && (same & needed) === 0) || (depth < fixed && letter !== letters[depth])) continue;
        const n0 = (r0 << 1) & same;
        const n1 = (((r1 << 1) & same) | r0 | ((r0 | n0) << 1) | (t1 & (same << 1))) & mask;
        const n2 = (((r2 << 1) & same) | r1 | ((r1 | n1) << 1) | (t2 & (same << 1))) & mask;
        const childEnd = !partial ? 0 : child + 1 < last ? firstWord[child + 1] : end;
        if (n2 !== 0) visit(child, childEnd, depth + 1, n0, n1, n2, (r0 << 2) & same, (r1 << 2) & same, passed);
        else if (passed !== NOT_NEAR && !onStart)
          for (let word = firstWord[child]; word < childEnd; word++) found[passed].push(word);
      }
    };

    letters.forEach((letter, i) => (places[letter] |= 2 << i));
    visit(0, this.#wordCount, 0, 1 >> spent, (3 >> spent) & mask, (7 >> spent) & mask, 0, 0, NOT_NEAR);
    for (const letter of letters) places[letter] = 0;
    return found.slice(spent);
  }

  #enrol(character: number): number {
    const number = this.#alphabet.get(character) ?? 128 + this.#alphabet.size;
    this.#alphabet.set(character, number);
    return number;
  }
}
