// This folder turns operator trees into the query DSL. Users' text only ever becomes a value in it: no query string is
// built, and every script is a constant that takes parameters.

/** A query in the server's DSL. */
export type Clause = Readonly<Record<string, unknown>>;

/** The operands of a `bool` clause. */
export interface Bool {
  readonly must?: readonly Clause[];
  readonly filter?: readonly Clause[];
  readonly should?: readonly Clause[];
  readonly must_not?: readonly Clause[];
}

/** The server matches so few values more quickly one by one than as a list. */
const SHORT_LIST = 6;

export const ALL: Clause = Object.freeze({ match_all: {} });
export const NONE: Clause = Object.freeze({ match_none: {} });

/** Matches a field that has any of some values. A list counts as one clause towards the server's limit. */
export function oneOf(field: string, values: readonly unknown[]): Clause {
  if (values.length === 0) return NONE;
  return values.length === 1 ? { term: { [field]: values[0] } } : { terms: { [field]: values } };
}

/** Matches what all of `clauses` match and none of `excluded` does. Its weight means nothing. */
export function allOf(clauses: readonly Clause[], excluded: readonly Clause[] = []): Clause {
  const [filter, without] = [clauses.filter((clause) => clause !== ALL), anyOf(excluded)];
  if (filter.includes(NONE) || without === ALL) return NONE;
  if (without !== NONE) return { bool: { filter, must_not: [without] } };
  return filter.length > 1 ? { bool: { filter } } : (filter.at(0) ?? ALL);
}

/** Matches what any of the clauses matches. Its weight means nothing. */
export function anyOf(clauses: readonly Clause[]): Clause {
  if (clauses.includes(ALL)) return ALL;
  const some = clauses.filter((clause) => clause !== NONE);
  if (some.length < 2) return some.at(0) ?? NONE;
  const lists = new Map<string, unknown[]>();
  const others = some.filter((clause) => {
    const [field, value] = Object.entries(clause.term ?? clause.terms ?? {}).at(0) ?? [];
    if (field === undefined) return true;
    const list = lists.get(field) ?? lists.set(field, []).get(field)!;
    for (const one of [value].flat()) list.push(one);
    return false;
  });
  const listed = [...lists].flatMap(([field, values]) =>
    values.length > SHORT_LIST ? [oneOf(field, values)] : values.map((value) => oneOf(field, [value])),
  );
  const should = [...listed, ...others];
  return should.length === 1 ? should[0] : { bool: { should } };
}

/** Matches what an odd number of the clauses match. */
export function oddOf(clauses: readonly Clause[]): Clause {
  if (clauses.length < 2) return clauses.at(0) ?? NONE;
  const half = clauses.length >>> 1;
  const [first, second] = [oddOf(clauses.slice(0, half)), oddOf(clauses.slice(half))];
  return anyOf([allOf([first], [second]), allOf([second], [first])]);
}

/** Gives every match of a clause one weight. */
export function weighing(clause: Clause, weight: number): Clause {
  if (clause === NONE) return NONE;
  return weight === 0 ? { bool: { filter: [clause] } } : { constant_score: { filter: clause, boost: weight } };
}

/** Matches what any of some weighted clauses matches, with the sum of their weights. */
export function sumOf(clauses: readonly Clause[]): Clause {
  const should = clauses.filter((clause) => clause !== NONE);
  return should.length > 1 ? { bool: { should } } : (should.at(0) ?? NONE);
}

/** Matches what any of some weighted clauses matches, with the highest of their weights. */
export function mostOf(clauses: readonly Clause[]): Clause {
  const queries = clauses.filter((clause) => clause !== NONE);
  return queries.length > 1 ? { dis_max: { queries } } : (queries.at(0) ?? NONE);
}

/** Matches what all of `must` and `filter` match, with the sum of the weights of `must` and `should`. */
export function joined({ must = [], filter = [], should = [] }: Omit<Bool, 'must_not'>): Clause {
  if (must.includes(NONE) || filter.includes(NONE)) return NONE;
  const [narrowing, adding] = [filter.filter((clause) => clause !== ALL), should.filter((clause) => clause !== NONE)];
  if (must.length === 1 && narrowing.length + adding.length === 0) return must[0];
  // With nothing else, the server would require one of `should`.
  if (must.length + narrowing.length === 0) narrowing.push(ALL);
  return { bool: { must, filter: narrowing, should: adding } };
}
