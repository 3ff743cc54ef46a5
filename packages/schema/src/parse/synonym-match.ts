import { Query, type BlendNode } from 'xapling/core';
import { TextScope } from '../text/index.js';
import type { Leaf } from './syntax.js';
import { keyWords, type Reduce, type ThesaurusEntry, type Thesaurus } from './synonyms.js';

/** The synonyms of some leaves in a row. */
export interface SynonymMatch {
  /** How many leaves they stand for. */
  readonly length: number;
  readonly alternatives: readonly Query[];
}

const asWritten: Reduce = (word) => word;

/** Keyed by stemmer, so that every scope of one language shares a thesaurus's index. */
const stemming = new WeakMap<object, Reduce>();

/** The ways in which keys and typed words are compared in a scope: as written, and then by each stemmer. */
export function reductions({ fields }: TextScope): Reduce[] {
  const reducers = new Set([asWritten]);
  for (const { stemmer } of fields) {
    if (!stemmer) continue;
    if (!stemming.has(stemmer)) stemming.set(stemmer, (word) => stemmer.stem(word));
    reducers.add(stemming.get(stemmer) as Reduce);
  }
  return [...reducers];
}

/** How many whole leaves from `start` on spell the entry's words; 0 if they do not. */
function covered({ words }: ThesaurusEntry, leaves: readonly Leaf[], start: number, reduce: Reduce): number {
  let matched = 0;
  let at = start;
  for (; matched < words.length; at++) {
    // An operator, a filter or a bracket between two words parts them.
    if (at === leaves.length || (at > start && !leaves[at])) return 0;
    for (const word of keyWords(leaves[at].text)) {
      if (matched === words.length || reduce(word) !== reduce(words[matched++])) return 0;
    }
  }
  return at - start;
}

/** The longest key that starts at `leaves[start]`. Words as they were typed are tried before their stems. */
export function findSynonyms(
  thesaurus: Thesaurus,
  scope: TextScope,
  leaves: readonly Leaf[],
  start: number,
): SynonymMatch | undefined {
  const [first] = keyWords(leaves[start].text);
  if (first === undefined) return undefined;
  let best: { length: number; alternatives: Query[] } | undefined;
  for (const reduce of reductions(scope)) {
    const longestBefore = best?.length ?? 0;
    for (const entry of thesaurus.startingWith(first, reduce)) {
      const field = scope.fields.find(({ name }) => name === entry.field);
      if (entry.field !== undefined && !field) continue;
      const length = covered(entry, leaves, start, reduce);
      if (length <= longestBefore || length < (best?.length ?? 0)) continue;
      if (length !== best?.length) best = { length, alternatives: [] };
      const within = field && scope.fields.length > 1 ? new TextScope([field]) : scope;
      for (const synonym of entry.synonyms) {
        const query = /\S\s+\S/.test(synonym) ? within.phrase(synonym) : within.word(synonym.trim());
        if (query) best.alternatives.push(query);
      }
    }
  }
  return best;
}

/** The stored synonyms of a whole value of an exact or facet field. Only those of that very field count. */
export function valueSynonyms(thesaurus: Thesaurus, field: string, value: string): string[] {
  const words = keyWords(value);
  return thesaurus
    .startingWith(words[0] ?? '', asWritten)
    .flatMap((entry) => (entry.field === field && entry.words.join(' ') === words.join(' ') ? entry.synonyms : []));
}

/** Single words are weighted as one word, so that a rare synonym does not outrank what was typed. */
export function withSynonyms(typed: Query, { alternatives }: SynonymMatch): Query {
  const { node } = typed;
  if (node.kind === 'or') {
    // A partial or fuzzy word: its strictest reading comes first.
    const [strict] = node.children;
    if (strict.kind === 'blend') return Query.max([typed, ...blended(strict, alternatives)]);
  }
  return Query.max(node.kind === 'blend' ? blended(node, alternatives) : [typed, ...alternatives]);
}

function blended(word: BlendNode, alternatives: readonly Query[]): Query[] {
  const parts = new Map(word.parts.map((part) => [part.term, part]));
  const others: Query[] = [];
  for (const alternative of alternatives) {
    const { node } = alternative;
    if (node.kind !== 'blend') others.push(alternative);
    else for (const part of node.parts) if (!parts.has(part.term)) parts.set(part.term, part);
  }
  return [Query.blend([...parts.values()], word), ...others];
}
