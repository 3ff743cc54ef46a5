import type { QueryNode } from './node.js';
import type { SearchedField, TextForm, TextNode } from './text-node.js';

const UNLIMITED = { limit: 0, onLimit: 'first', combiner: 'synonym' } as const;

/** The forms of typed words as ordinary queries, for code that asks which words a query is after. */
export function textLeaves({ fields, words }: TextNode): QueryNode[] {
  return words.flatMap(({ forms }) => forms.flatMap((form) => (form.inner ? [] : formLeaf(form, fields))));
}

function formLeaf(form: TextForm, all: readonly SearchedField[]): QueryNode {
  const indexes = form.fields ?? [...all.keys()];
  const blend = (word: string, stems?: readonly string[]): QueryNode => ({
    kind: 'blend',
    parts: indexes
      .flatMap((i) => (stems?.[i] ? [all[i].prefix + word, all[i].stemPrefix + stems[i]] : [all[i].prefix + word]))
      .map((term) => ({ term, factor: 1 })),
    lengths: [],
    wqf: 1,
  });
  const { before = [], word, distance } = form;
  const partial = form.match === 'prefix';
  const scope = { prefixes: indexes.map((i) => ({ prefix: all[i].prefix, factor: 1 })), lengths: [] };
  if (distance) return { kind: 'editDistance', word, distance, fixedPrefix: 0, partial, scope, ...UNLIMITED };
  const last: QueryNode = partial ? { kind: 'wildcard', pattern: word, scope, ...UNLIMITED } : blend(word, form.stems);
  if (before.length === 0) return last;
  return { kind: 'phrase', children: [...before.map((one) => blend(one)), last], window: before.length + 1 };
}
