import type { QueryNode } from '../query/node.js';
import type { SearchedField, TextForm, TextNode } from '../query/text-node.js';

function term(text: string): QueryNode {
  return { kind: 'term', term: text, wqf: 1, position: 0 };
}

function formIn({ prefix, stemPrefix, positions }: SearchedField, form: TextForm, stem: string | undefined): QueryNode {
  const { word, match, distance, before = [] } = form;
  const scope = { prefixes: [{ prefix, factor: 1 }], lengths: [] };
  const expansion = { limit: 0, onLimit: 'mostFrequent', combiner: 'synonym', scope } as const;
  const last: QueryNode = distance
    ? { kind: 'editDistance', word, distance, fixedPrefix: 0, partial: match === 'prefix', ...expansion }
    : match === 'word'
      ? term(prefix + word)
      : {
          kind: 'wildcard',
          pattern: match === 'prefix' ? word : `*${word}*`,
          ...(match === 'infix' && { glob: true }),
          ...expansion,
        };
  if (before.length === 0) return stem ? { kind: 'or', children: [last, term(stemPrefix + stem)] } : last;
  const children = [...before.map((earlier) => term(prefix + earlier)), last];
  return positions ? { kind: 'phrase', children, window: children.length } : { kind: 'and', children };
}

/** Typed text in plain operators, which can be matched within an element. A relaxed reading asks for any of its words. */
export function plainWords({ words, fields, reading = 'strict' }: TextNode): QueryNode {
  const needed = words.filter(({ need }) => need !== 'never');
  const children = needed.map(({ forms }): QueryNode => ({
    kind: 'or',
    children: forms
      .filter(({ typos }) => !typos || reading !== 'strict')
      .flatMap((form) =>
        fields.flatMap((field, i) => (form.fields?.includes(i) === false ? [] : formIn(field, form, form.stems?.[i]))),
      ),
  }));
  return children.length === 0 ? { kind: 'all' } : { kind: reading === 'relaxed' ? 'or' : 'and', children };
}

/** Whether each word can take one of its places, no two the same, all within `window` and perhaps in order. */
export function fitsWindow(places: readonly (readonly number[])[], window: number, isOrdered: boolean): boolean {
  if (isOrdered) {
    return places[0].some((start) => {
      let last = start;
      for (const own of places.slice(1))
        last = own.reduce((next, at) => (at > last && at < next ? at : next), Infinity);
      return last - start < window;
    });
  }
  return places.flat().some((start) => {
    // A word that wants a place which is taken moves the word that has it on to another.
    const taken = new Map<number, number>();
    const seat = (word: number, tried: Set<number>): boolean =>
      places[word].some((at) => {
        if (at < start || at >= start + window || tried.has(at)) return false;
        tried.add(at);
        return (!taken.has(at) || seat(taken.get(at)!, tried)) && Boolean(taken.set(at, word));
      });
    return places.every((_, word) => seat(word, new Set()));
  });
}
