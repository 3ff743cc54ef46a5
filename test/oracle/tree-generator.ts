import { Random } from '../support/random.js';
import { SLOT, type Corpus, type Paragraph } from './corpus.js';
import type { GroupOperator, Tree } from './tree.js';

export type Operator = Tree['op'];

/** Operators whose weights Xapian computes from exact statistics. */
export const EXACT_OPERATORS: readonly Operator[] = [
  ...([
    'and',
    'or',
    'or',
    'xor',
    'max',
    'andNot',
    'andMaybe',
    'filter',
    'scale',
    'eliteSet',
    'phrase',
    'near',
  ] as const),
  ...(['wildcard', 'valueRange', 'valueGe', 'valueLe', 'valueWeight', 'fixedWeight', 'valueMap'] as const),
  ...(['all', 'nothing'] as const),
];

/** Makes random trees. A tree draws most of its words from one paragraph, so that even its ANDs and phrases match. */
export class TreeGenerator {
  readonly random: Random;
  readonly #corpus: Corpus;
  readonly #operators: readonly Operator[];
  readonly #accept: (term: string) => boolean;
  #topic: Paragraph;

  constructor(
    corpus: Corpus,
    seed: number,
    operators: readonly Operator[],
    accept: (term: string) => boolean = () => true,
  ) {
    this.random = new Random(seed);
    this.#corpus = corpus;
    this.#operators = operators;
    this.#accept = accept;
    this.#topic = corpus.live[0];
  }

  tree(depth = 3): Tree {
    this.#topic = this.random.pick(this.#corpus.live);
    return this.#node(this.random.pick(this.#operators), depth);
  }

  #child(depth: number): Tree {
    return depth <= 0 || this.random.chance(0.45) ? this.#term() : this.#node(this.random.pick(this.#operators), depth);
  }

  #node(op: Operator, depth: number): Tree {
    const { random } = this;
    const children = (): Tree[] => random.array(random.int(2, 4), () => this.#child(depth - 1));
    const slot = random.pick([SLOT.number, SLOT.word]);
    const value = (): string | number => (slot === SLOT.number ? random.int(-2, 42) / 4 : this.#word());
    switch (op) {
      case 'term':
        return this.#term();
      case 'all':
      case 'nothing':
        return { op };
      case 'scale':
        return { op, child: this.#child(depth - 1), factor: random.pick([0, 0.25, 1, 1.7, 10]) };
      case 'eliteSet':
        // Which children are dropped from a smaller set depends on each engine's bounds.
        return { op, children: children(), parameter: 1000 };
      case 'phrase':
      case 'near':
        return this.#positional(op);
      case 'synonym':
        return { op, children: this.#distinctTerms(random.int(2, 4)) };
      case 'wildcard':
        return this.#wildcard();
      case 'valueRange':
        return { op, slot, begin: value(), end: value() };
      case 'valueGe':
      case 'valueLe':
        return { op, slot, value: value() };
      case 'valueWeight':
        return { op, slot: SLOT.number };
      case 'fixedWeight':
        return { op, weight: random.int(0, 8) / 2 };
      case 'valueMap': {
        const weights = random.array(3, (): [string, number] => [this.#word()[0], random.int(0, 12) / 4]);
        return { op, slot: SLOT.initial, weights, defaultWeight: random.pick([0, 0.5]) };
      }
      default:
        return { op: op satisfies GroupOperator, children: children() };
    }
  }

  #word(): string {
    for (;;) {
      const word = this.random.pick(
        (this.random.chance(0.7) ? this.#topic : this.random.pick(this.#corpus.live)).words,
      );
      if (this.#accept(word)) return word;
    }
  }

  #term(): Tree {
    const { random } = this;
    const odd = random.chance(0.08) && random.pick([this.#topic.label, 'nowhere']);
    return { op: 'term', term: odd && this.#accept(odd) ? odd : this.#word(), wqf: random.pick([1, 1, 1, 2, 3]) };
  }

  #distinctTerms(count: number): Tree[] {
    return [...new Set(this.random.array(count, () => this.#word()))].map(term);
  }

  #positional(op: 'phrase' | 'near'): Tree {
    const { random } = this;
    const size = random.int(2, 4);
    const slack = random.pick([0, 0, 1, 2, 6]);
    const start = random.int(0, Math.max(0, this.#topic.words.length - size - slack));
    const run = this.#topic.words.slice(start, start + size + slack);
    while (run.length > size) run.splice(random.int(0, run.length - 1), 1);
    const words = random.chance(op === 'near' ? 0.8 : 0.1) ? random.shuffle(run) : run;
    const children = words.map((word): Tree => {
      const other = this.#word();
      // Xapian's NEAR can miss a match when two children that are not the same compete for one position.
      if (!random.chance(0.12) || words.includes(other)) return term(word);
      return { op: 'or', children: [term(word), term(other)] };
    });
    return { op, children, parameter: random.pick([0, size + slack, size + slack, size + 1]) };
  }

  #wildcard(): Tree {
    const { random } = this;
    const combiners = this.#operators.includes('synonym')
      ? (['synonym', 'or', 'max'] as const)
      : (['or', 'max'] as const);
    const pattern = this.#word().slice(0, random.int(2, 5));
    return {
      op: 'wildcard',
      pattern,
      limit: random.pick([0, 0, 2, 5]),
      onLimit: 'first',
      combiner: random.pick(combiners),
    };
  }
}

export function term(word: string): Tree {
  return { op: 'term', term: word, wqf: 1 };
}
