import { iterable } from '../argument.js';

/** Says whether a term may be in an ESet. It may be asked more than once about a term, and must answer the same. */
export type ExpandDecider = (term: string) => boolean;

/** Ready-made deciders. Any function from a term to a boolean is one too. */
export const ExpandDecider = {
  /** Accepts only terms that start with one of the prefixes. */
  withPrefix(...prefixes: readonly string[]): ExpandDecider {
    return (term: string): boolean => prefixes.some((prefix) => term.startsWith(prefix));
  },

  /** Accepts all but these terms. */
  without(terms: Iterable<string>): ExpandDecider {
    const rejected = new Set(iterable('The terms to leave out', terms));
    return (term: string): boolean => !rejected.has(term);
  },

  /** Accepts what every one of the deciders accepts. */
  and(...deciders: readonly ExpandDecider[]): ExpandDecider {
    return (term: string): boolean => deciders.every((decider) => decider(term));
  },
};
