import { callable, refuse, text } from '../argument.js';
import { InvalidArgumentError, XaplingError } from '../errors.js';
import { AgeDecayPostingSource, type AgeDecayOptions } from '../source/age-decay.js';
import { ClosenessPostingSource, type ClosenessOptions } from '../source/closeness.js';
import { FixedWeightPostingSource } from '../source/fixed-weight.js';
import type { PostingSource } from '../source/posting-source.js';
import { ValueMapPostingSource } from '../source/value-map.js';
import { ValueWeightPostingSource } from '../source/value-weight.js';
import type { Slot, Value } from '../document/value.js';
import { BM25PlusWeight } from './bm25-plus.js';
import { BM25_PARAMETERS, BM25Weight } from './bm25.js';
import { BoolWeight } from './bool.js';
import { CoordWeight } from './coord.js';
import { DPHWeight, IfB2Weight, InB2Weight, IneB2Weight, InL2Weight, PL2Weight } from './divergence.js';
import { TfIdfWeight, type TfIdfNormalisations } from './tf-idf.js';
import { TradWeight } from './trad.js';
import type { Weight } from './weight.js';

/** Makes a scheme from the words that follow its name. */
export type WeightFactory = (parameters: readonly string[]) => Weight;

/** Makes a source from the `parameters` that its `serialise` gave. They may have come from anywhere: check them. */
export type PostingSourceFactory = (parameters: unknown) => PostingSource;

function checkCount(words: readonly string[], names: readonly string[]): void {
  if (words.length <= names.length) return;
  const takes = names.length === 0 ? 'no parameters' : `only ${names.join(', ')}`;
  throw new InvalidArgumentError(`The scheme takes ${takes}, but was given "${words.join(' ')}".`);
}

function numeric(Scheme: new (options: Record<string, number>) => Weight, ...names: string[]): WeightFactory {
  return (words: readonly string[]): Weight => {
    checkCount(words, names);
    const options: Record<string, number> = {};
    words.forEach((word, i) => {
      options[names[i]] = Number(word);
      if (Number.isNaN(Number(word))) refuse(names[i], 'a number', word);
    });
    return new Scheme(options);
  };
}

const WEIGHTS: Readonly<Record<string, WeightFactory>> = {
  bm25: numeric(BM25Weight, ...BM25_PARAMETERS),
  'bm25+': numeric(BM25PlusWeight, ...BM25_PARAMETERS, 'delta'),
  bool: numeric(BoolWeight),
  coord: numeric(CoordWeight),
  dph: numeric(DPHWeight),
  ifb2: numeric(IfB2Weight, 'c'),
  inb2: numeric(InB2Weight, 'c'),
  ineb2: numeric(IneB2Weight, 'c'),
  inl2: numeric(InL2Weight, 'c'),
  pl2: numeric(PL2Weight, 'c'),
  tfidf: (words: readonly string[]): Weight => {
    checkCount(words, ['normalisations']);
    return new TfIdfWeight({ normalisations: words[0] as TfIdfNormalisations | undefined });
  },
  trad: numeric(TradWeight, 'k'),
};

// The constructors check what these casts assume.
const SOURCES: Readonly<Record<string, PostingSourceFactory>> = {
  ageDecay: (parameters: unknown): PostingSource => {
    const { slot, ...options } = parameters as AgeDecayOptions & { slot: Slot };
    return new AgeDecayPostingSource(slot, options);
  },
  closeness: (parameters: unknown): PostingSource => {
    const { slot, ...options } = parameters as ClosenessOptions & { slot: Slot };
    return new ClosenessPostingSource(slot, options);
  },
  fixedWeight: (parameters: unknown): PostingSource =>
    new FixedWeightPostingSource((parameters as { weight: number }).weight),
  valueMap: (parameters: unknown): PostingSource => {
    const { slot, weights, ...options } = parameters as { slot: Slot; weights: [Value, number][] };
    return new ValueMapPostingSource(slot, weights, options);
  },
  valueWeight: (parameters: unknown): PostingSource =>
    new ValueWeightPostingSource((parameters as { slot: Slot }).slot),
};

/**
 * Makes weighting schemes and posting sources from a name and parameters. A new registry knows the built-in ones.
 *
 * @example
 * const registry = new Registry().registerWeight('mine', ([k]) => new MyWeight(Number(k)));
 * registry.weight('bm25 1.2 0 1 0.75');
 */
export class Registry {
  readonly #weights = new Map(Object.entries(WEIGHTS));
  readonly #sources = new Map(Object.entries(SOURCES));

  /** Adds or replaces a scheme. Its name is one word, in which case does not matter. */
  registerWeight(name: string, make: WeightFactory): this {
    if (typeof name !== 'string' || !/^\S+$/.test(name)) refuse("A weighting scheme's name", 'one word', name);
    this.#weights.set(name.toLowerCase(), callable('A factory', make));
    return this;
  }

  /** Adds or replaces a source, under the name that its `serialise` gives. */
  registerSource(name: string, make: PostingSourceFactory): this {
    this.#sources.set(text("A posting source's name", name), callable('A factory', make));
    return this;
  }

  /** The scheme for a name and its parameters, separated by spaces. Parameters left off the end keep their defaults. */
  weight(description: string): Weight {
    const [name, ...parameters] = String(description).trim().split(/\s+/);
    const make = find('weighting scheme', this.#weights, name.toLowerCase());
    return build(`the weighting scheme ${JSON.stringify(description)}`, () => make(parameters));
  }

  /** The source for a name and parameters, as its `serialise` gave them. */
  source(name: string, parameters: unknown): PostingSource {
    const make = find('posting source', this.#sources, name);
    return build(`the posting source ${JSON.stringify(name)}`, () => make(parameters));
  }
}

function find<Factory>(kind: string, factories: ReadonlyMap<string, Factory>, name: string): Factory {
  const factory = factories.get(name);
  if (factory) return factory;
  const known = [...factories.keys()].join(', ');
  throw new InvalidArgumentError(`No ${kind} is named ${JSON.stringify(name)}. Register it, or use one of ${known}.`);
}

function build<Product>(what: string, make: () => Product): Product {
  try {
    return make();
  } catch (cause) {
    if (cause instanceof XaplingError && !(cause instanceof InvalidArgumentError)) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new InvalidArgumentError(`Cannot make ${what}. ${reason}`, { cause });
  }
}
