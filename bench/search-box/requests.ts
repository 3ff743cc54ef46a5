import type { Random } from '../../test/support/random.js';

/** A call of the search client: one search, sent so many times with its text rotated. */
export interface Call {
  readonly forgiving: boolean;
  /** Whether the client has a `filter`, which shows it half of the index. */
  readonly tenant?: boolean;
  readonly pieces: readonly string[];
  readonly params: Readonly<Record<string, unknown>>;
  readonly batch: number;
}

const COMMON = 'the of a and to in or as is that for by with an n from on be webster 1913 see'.split(' ');
const LETTERS = [...'sacptdmibfreolwh'];
const STARTS = 'co th in re pr an de st con pro the com int dis'.split(' ');
const MISTYPED = 'thier whcih wtih fomr contian prooces intrenational consitution intre comon theer'.split(' ');
const QUERY_LENGTH = 512;
const PATTERNS = 8;

const PIECES: readonly ((random: Random) => string)[] = [
  (random): string => random.zipf(COMMON),
  (random): string => random.zipf(LETTERS),
  (random): string => random.pick(STARTS),
  (random): string => random.pick(MISTYPED),
  (random): string => random.zipf(COMMON) + random.zipf(COMMON),
  (random): string => `${random.pick([...LETTERS, ...STARTS])}*`,
  (random): string => `${random.pick([...COMMON, ...MISTYPED])}~${random.int(1, 2)}`,
  (random): string => `"${random.array(random.int(2, 5), () => random.zipf(COMMON)).join(' ')}"`,
  (random): string =>
    `${random.zipf(COMMON)}${random.pick(['-', '_'])}${random.pick([...LETTERS, ...STARTS])}${random.pick(['', '*'])}`,
  (random): string =>
    `${random.zipf(COMMON)} ${random.pick(['NEAR', 'ADJ', 'OR', 'XOR', 'NOT'])} ${random.zipf(COMMON)}`,
];

const sections = (random: Random, count: number): string[] =>
  random.array(count, () => `section:s${random.int(0, 59)}`);

/** Each parameter with its costly values, up to the default limits. */
const PARAMETERS: Readonly<Record<string, (random: Random) => unknown>> = {
  hitsPerPage: (random) => random.pick([0, 20, 200]),
  offset: (random) => random.pick([0, 800]),
  facets: () => ['*'],
  maxValuesPerFacet: () => 1000,
  attributesToSnippet: (random) => [`*:${random.pick([10, 1000])}`],
  typoTolerance: (random) => random.pick([true, 'min', false]),
  removeWordsIfNoResults: () => 'allOptional',
  advancedSyntax: (random) => random.chance(0.5),
  didYouMean: () => true,
  completions: () => 100,
  tagCloud: (random) => random.pick([30, 100]),
  restrictSearchableAttributes: () => ['body'],
  facetFilters: (random) => [sections(random, random.pick([1, 60]))],
  filters: (random) => sections(random, 60).join(random.pick([' OR ', ' AND NOT '])),
  optionalFilters: (random) => sections(random, 70),
};

/** The requests of a call. The text is cut to the limits, so that none is refused for its size. */
export function requestsOf({ pieces, params, batch }: Call): { params: object }[] {
  let patterns = 0;
  const allowed = pieces.filter((piece) => !/[*~]/.test(piece) || ++patterns <= PATTERNS);
  return Array.from({ length: batch }, (_, i) => {
    const turned = [...allowed.slice(i % allowed.length), ...allowed.slice(0, i % allowed.length)];
    return { params: { ...params, query: turned.join(' ').slice(0, QUERY_LENGTH) } };
  });
}

/** A call made of one or two kinds of costly piece. */
export function randomCall(random: Random): Call {
  const kinds = random.sample(PIECES, random.int(1, 2));
  const pieces = random.array(random.pick([1, 2, 4, 8, 16, 100]), () => random.pick(kinds)(random));
  const params = Object.fromEntries(
    random.sample(Object.entries(PARAMETERS), random.int(0, 6)).map(([name, make]) => [name, make(random)]),
  );
  return {
    forgiving: random.chance(0.5),
    tenant: random.chance(0.25),
    pieces,
    params,
    batch: random.pick([1, 1, 1, 32]),
  };
}

/** A call with one thing changed. */
export function mutated(call: Call, random: Random): Call {
  const { pieces, params } = call;
  const piece = random.pick(PIECES)(random);
  const [name, make] = random.pick(Object.entries(PARAMETERS));
  return random.pick([
    { ...call, pieces: [...pieces, piece] },
    { ...call, pieces: pieces.with(random.int(0, pieces.length - 1), piece) },
    { ...call, pieces: [...pieces, ...random.shuffle(pieces)].slice(0, QUERY_LENGTH / 2) },
    { ...call, params: { ...params, [name]: make(random) } },
  ]);
}
