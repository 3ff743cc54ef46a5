import type { EditDistanceNode, PositionalNode, QueryNode, WildcardNode } from '../query/node.js';
import { childrenOf } from '../query/walk.js';
import { EditDistance } from '../spelling/edit-distance.js';
import { SnippetLeaf, type SnippetTarget } from './target.js';
import { typedTargets } from './typed-targets.js';

/** A longer phrase or NEAR is marked word by word: placing its words takes quadratic time, or worse. */
const MOST_PLACED = { phrase: 256, near: 16 };

/** The prefixes of one text's terms. */
export interface SnippetPrefixes {
  readonly prefix: string;
  readonly stemPrefix: string | undefined;
}

function addTerm(leaf: SnippetLeaf, term: string, { prefix, stemPrefix }: SnippetPrefixes): void {
  const isStem = stemPrefix !== undefined && term.startsWith(stemPrefix);
  const isWord = term.startsWith(prefix) && (!isStem || stemPrefix.length <= prefix.length);
  if (isStem) leaf.stems.push(term.slice(stemPrefix.length));
  if (isWord) leaf.words.push(term.slice(prefix.length));
  if (!isStem && !isWord) return;
  leaf.terms.push(term);
  leaf.key += `${term}\0`;
}

function addExpansion(leaf: SnippetLeaf, node: WildcardNode | EditDistanceNode, { prefix }: SnippetPrefixes): void {
  const pattern = node.kind === 'wildcard' ? node.pattern : node.word;
  if (node.scope ? !node.scope.prefixes.some((part) => part.prefix === prefix) : !pattern.startsWith(prefix)) return;
  const hidden = node.scope ? 0 : prefix.length;
  const word = pattern.slice(hidden);
  if (node.kind === 'wildcard') {
    leaf.beginnings.push(word);
    leaf.key += `${word}\0*\0`;
  } else {
    const fixedPrefix = Math.max(0, node.fixedPrefix - hidden);
    leaf.near.push(new EditDistance(word, node.distance, { fixedPrefix, partial: node.partial }));
    leaf.key += `${word}\0~${node.distance} ${fixedPrefix} ${node.partial}\0`;
  }
}

/** Gathers a node whose terms are all alternatives for one word. */
function fill(leaf: SnippetLeaf, node: QueryNode, prefixes: SnippetPrefixes): SnippetLeaf {
  if (node.kind === 'term') addTerm(leaf, node.term, prefixes);
  else if (node.kind === 'blend') for (const { term } of node.parts) addTerm(leaf, term, prefixes);
  else if (node.kind === 'wildcard' || node.kind === 'editDistance') addExpansion(leaf, node, prefixes);
  else for (const child of childrenOf(node)) fill(leaf, child, prefixes);
  return leaf;
}

function alone(leaf: SnippetLeaf): SnippetTarget {
  return { leaves: [leaf], window: 1, ordered: true };
}

function positionalTarget(node: PositionalNode, prefixes: SnippetPrefixes): SnippetTarget[] {
  const leaves = node.children.map((child) => fill(new SnippetLeaf(), child, prefixes));
  if (leaves.length === 0 || leaves.some((leaf) => leaf.isEmpty)) return [];
  if (leaves.length > MOST_PLACED[node.kind]) return leaves.map(alone);
  return [{ leaves, window: Math.max(node.window, leaves.length), ordered: node.kind === 'phrase' }];
}

function wordsOf(targets: readonly SnippetTarget[]): string {
  const words = targets.flatMap(({ leaves }) => leaves.flatMap((leaf) => [...leaf.words, ...leaf.beginnings]));
  return [...new Set(words)].sort().join(' ');
}

/**
 * A phrase over several fields is its words, for their weight, filtered by the phrase in each field. Such a filter
 * says where the words count, so it is what gets marked. Any other filter is left unmarked.
 */
function filterTargets([weighted, ...filters]: readonly QueryNode[], prefixes: SnippetPrefixes): SnippetTarget[] {
  const targets = targetsOf(weighted, prefixes);
  for (const filter of filters) {
    const phrases = targetsOf(filter, prefixes).filter(({ leaves }) => leaves.length > 1);
    if (phrases.length > 0 && wordsOf(phrases) === wordsOf(targets)) return phrases;
  }
  return targets;
}

/** What a query asks to see in a text, each thing once. Parts that only exclude or filter ask for nothing. */
export function distinctTargets(query: QueryNode, prefixes: SnippetPrefixes): SnippetTarget[] {
  const targets = targetsOf(query, prefixes);
  const keyOf = ({ leaves, window, ordered }: SnippetTarget): string =>
    `${window} ${ordered} ${leaves.map(({ key }) => key).join('\0')}`;
  return targets.length < 2 ? targets : [...new Map(targets.map((target) => [keyOf(target), target])).values()];
}

function targetsOf(node: QueryNode, prefixes: SnippetPrefixes): SnippetTarget[] {
  switch (node.kind) {
    case 'term':
    case 'blend':
    case 'wildcard':
    case 'editDistance': {
      const leaf = fill(new SnippetLeaf(), node, prefixes);
      return leaf.isEmpty ? [] : [alone(leaf)];
    }
    case 'phrase':
    case 'near':
      return positionalTarget(node, prefixes);
    case 'text':
      return typedTargets(node, prefixes.prefix);
    case 'scale':
      return node.factor > 0 ? targetsOf(node.child, prefixes) : [];
    case 'andNot':
      return node.children.length > 0 ? targetsOf(node.children[0], prefixes) : [];
    case 'filter':
      return node.children.length > 0 ? filterTargets(node.children, prefixes) : [];
    default:
      return childrenOf(node).flatMap((child) => targetsOf(child, prefixes));
  }
}
