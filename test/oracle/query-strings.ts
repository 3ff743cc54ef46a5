import type { DefaultOperator, QueryParserFlags } from 'xapling/core';
import type { Random } from '../support/random.js';

/** A query string, and how the parser is set up for it. */
export interface ParserCase {
  readonly text: string;
  readonly flags: Required<QueryParserFlags>;
  readonly defaultOp: DefaultOperator;
  readonly defaultPrefix: string;
  readonly stopWords: readonly string[];
  readonly monthFirst: boolean;
}

const STOP_WORDS = ['the', 'of', 'to', 'any', 'you', 'this'];
const OPERATORS = ['AND', 'OR', 'OR', 'NOT', 'AND NOT', 'XOR'];

/**
 * Writes query strings from the words of some texts, most of them sound and some not. It stays clear of the
 * differences that docs/engine-parser.md lists, each of which has a unit test instead.
 */
export class QueryStrings {
  readonly #random: Random;
  readonly #extras: readonly string[];
  readonly #texts: readonly (readonly string[])[];
  #words: readonly string[] = [];
  #flags: QueryParserFlags = {};

  /** `extras` are operands to use as they are. */
  constructor(random: Random, texts: readonly string[], extras: readonly string[]) {
    this.#extras = extras;
    this.#random = random;
    // Single letters joined by dots are an acronym here, and a phrase in Xapian.
    const words = texts.map((text) => text.match(/[A-Za-z]{2,}/g) ?? []);
    this.#texts = words
      .map((list) => list.filter((word) => !/^(?:near|adj|and|or|not)$/i.test(word)))
      .filter((list) => list.length > 5);
  }

  next(): ParserCase {
    const random = this.#random;
    const on = (probability: number): boolean => random.chance(probability);
    const flags = {
      ...{ boolean: on(0.95), booleanAnyCase: on(0.15), phrase: on(0.95), loveHate: on(0.95), pureNot: on(0.5) },
      ...{ wildcard: on(0.6), partial: on(0.12), fuzzy: false, nGrams: true, positions: on(0.95) },
      ...{ synonym: on(0.5), autoSynonyms: on(0.08), autoMultiwordSynonyms: on(0.1) },
    };
    this.#words = random.pick(this.#texts);
    this.#flags = flags;
    const isPlain = on(0.06);
    return {
      text: isPlain ? this.#run(1, 4).join(' ').toLowerCase() : on(0.05) ? this.#broken() : this.#expression(2),
      flags: isPlain ? { ...flags, partial: false, autoSynonyms: false, autoMultiwordSynonyms: false } : flags,
      defaultOp: random.pick(
        isPlain ? ['near', 'phrase', 'synonym', 'eliteSet'] : ['or', 'or', 'or', 'and', 'and', 'max'],
      ),
      defaultPrefix: on(0.04) ? 'S' : '',
      stopWords: on(0.4) ? STOP_WORDS : [],
      monthFirst: on(0.5),
    };
  }

  #run(least: number, most: number): string[] {
    const length = this.#random.int(least, most);
    const start = this.#random.int(0, this.#words.length - length);
    return this.#words.slice(start, start + length);
  }

  #word(): string {
    const random = this.#random;
    const word = random.pick(random.chance(0.8) ? this.#words : random.pick(this.#texts));
    if (random.chance(0.04) && word.length > 5) return word.slice(0, 3) + word.slice(4);
    return random.chance(0.8) ? word.toLowerCase() : word;
  }

  #expression(depth: number): string {
    const random = this.#random;
    let text = (this.#flags.pureNot && random.chance(0.1) ? 'NOT ' : '') + this.#sequence(depth);
    while (random.chance(0.3)) {
      const operator = random.pick(OPERATORS);
      text += ` ${this.#flags.booleanAnyCase && random.chance(0.5) ? operator.toLowerCase() : operator} ${this.#sequence(depth)}`;
    }
    return text;
  }

  #broken(): string {
    const shapes = [
      '_ AND',
      'OR _',
      'NOT _',
      '_ OR -_',
      '-_',
      '-_ -_',
      '(_ OR _',
      '_) _',
      '"_ _',
      '_ () _',
      '_ NEAR',
      '_ NEAR (_ _)',
      '_ ADJ _ NEAR _',
      '_ AND -_',
      '_ +-_',
      '_+_',
      '_(_)',
      'head: _',
      '_.._',
      '_ NEAR/0 _',
      'licence:"GPL-2',
    ];
    return this.#random.pick(shapes).replaceAll('_', () => this.#word());
  }

  #sequence(depth: number): string {
    const random = this.#random;
    let canExclude = false;
    const parts = random.array(random.pick([1, 1, 2, 2, 3]), () => {
      if (random.chance(0.08)) return this.#range();
      const operand = this.#operand(depth);
      const { phrase, boolean, synonym } = this.#flags;
      const isSyntax = { '"': phrase, '(': boolean, '~': synonym, ',': false }[operand[0]] ?? true;
      const signs = [...(/^(?:has|licence|terms):/.test(operand) ? [''] : ['+']), ...(canExclude ? ['-'] : [])];
      // An exclusion beside nothing but stop words is a fault, and `broken` has the faults.
      canExclude ||= !STOP_WORDS.includes(operand.toLowerCase().replace(/^~?(?:\w+:)?|\*$/g, ''));
      return (isSyntax && random.chance(0.2) ? random.pick(signs) : '') + operand;
    });
    if (random.chance(0.1)) parts.unshift(`${this.#proximity()};`);
    return parts.reduce((text, part) => text + random.pick([' ', ' ', ' ', ' ', '  ', ' , ', ' - ', ' ! ']) + part);
  }

  #proximity(): string {
    const random = this.#random;
    const operator = random.pick(['NEAR', 'ADJ']);
    const words = [...new Set(this.#run(4, 6).map((word) => word.toLowerCase()))];
    const distance = (): string => (random.chance(0.5) ? `/${random.int(1, 6)}` : '');
    return random.sample(words, random.int(2, 3)).reduce((text, word) => `${text} ${operator}${distance()} ${word}`);
  }

  #operand(depth: number): string {
    const random = this.#random;
    const field = random.chance(0.15) ? random.pick(['head:', 'start:', 'both:', 'unknown:']) : '';
    const choice = random.int(0, 19);
    if (choice < 2 && depth > 0) return `${field}(${this.#expression(depth - 1)})`;
    if (choice < 4 && this.#flags.phrase) return `${field}"${this.#run(1, 3).join(' ')}"`;
    if (choice === 4)
      return (
        field +
        this.#run(2, 3)
          .join(random.pick([...'-./@', '--']))
          .toLowerCase()
      );
    if (choice === 5) return `${field}${this.#word().slice(0, random.int(3, 6))}*`;
    if (choice === 6) return `~${field}${random.pick(['program', 'copies', 'work', this.#word()])}`;
    if (choice === 7) return random.pick(['licence:', 'terms:']) + random.pick(['GPL-2', '"GPL-3"', 'MPL-2.0', 'none']);
    if (choice === 8) return `has:${this.#word().toLowerCase()}`;
    if (choice === 9) return random.pick(this.#extras);
    return field + (choice < 13 ? this.#run(2, 3).join(' ').toLowerCase() : this.#word());
  }

  #range(): string {
    const random = this.#random;
    const ends = <T extends string | number>(make: () => T): [string, string] => {
      const open = random.int(0, 5);
      const [low, high] = [make(), make()].sort((a, b) => (a < b ? -1 : 1));
      return [open === 0 ? '' : String(low), open === 1 ? '' : String(high)];
    };
    const twoDigits = (max: number): string => String(random.int(1, max)).padStart(2, '0');
    switch (random.int(0, 4)) {
      case 0:
        return `$${ends(() => random.int(-10, 400) / 4).join(random.pick(['..', '..$']))}`;
      case 1:
        return `${ends(() => random.int(0, 100)).join('..')}kg`;
      case 2: {
        const years = random.pick([
          [70, 69],
          [95, 5],
          [95, 95],
          [1999, 2005],
          [99, 2005],
        ]);
        const dates = ends(() => `${random.int(1, 14)}/${random.int(1, 13)}/`);
        return dates.map((date, i) => date && date + years[i]).join('..');
      }
      case 3: {
        const separator = random.pick(['-', '/', '']);
        return ends(() => [random.int(1970, 2069), twoDigits(12), twoDigits(28)].join(separator)).join('..');
      }
      default:
        return `word:${ends(() => this.#word().toLowerCase()).join('..')}`;
    }
  }
}
