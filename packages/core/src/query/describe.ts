import type { Value } from '../document/value.js';
import { describeArea } from './navigation-nodes.js';
import type { Expansion, QueryNode, Scope, ValueRangeNode } from './node.js';

const NAMES = {
  and: 'AND',
  or: 'OR',
  andNot: 'AND_NOT',
  xor: 'XOR',
  andMaybe: 'AND_MAYBE',
  filter: 'FILTER',
  synonym: 'SYNONYM',
  max: 'MAX',
} as const;

/** The tree on one line, in the notation of Xapian's descriptions: `term#wqf@position`. */
export function describeNode(node: QueryNode): string {
  switch (node.kind) {
    case 'all':
      return '<alldocuments>';
    case 'nothing':
      return '';
    case 'term':
      return term(node.term) + wqf(node.wqf) + (node.position === 0 ? '' : `@${node.position}`);
    case 'blend':
      return `BLEND(${node.parts.map((part) => scaled(term(part.term), part.factor)).join(', ')})${wqf(node.wqf)}`;
    case 'phrase':
    case 'near':
      return joined(node.children, `${node.kind.toUpperCase()} ${node.window}`);
    case 'eliteSet':
      return joined(node.children, `ELITE_SET ${node.size}`);
    case 'valueRange':
      return range(node);
    case 'scale':
      return `${node.factor} * ${describeNode(node.child)}`;
    case 'within':
      return `WITHIN ${node.slot} ${describeArea(node.area)}`;
    case 'nested':
      return `NESTED ${node.scope.countSlot} (${describeNode(node.child)})`;
    case 'wildcard':
      return expanded(node.glob ? 'GLOB' : 'WILDCARD', term(node.pattern), node);
    case 'editDistance':
      return expanded('EDIT_DISTANCE', `${term(node.word)}${node.partial ? '*' : ''}~${node.distance}`, node);
    case 'similar':
      return `SIMILAR(${[...node.ids.map(value), ...node.examples.map(() => '<example>')].join(', ')})`;
    case 'text':
      return `TEXT(${node.words.map(({ text }) => term(text)).join(' ')})`;
    case 'vector':
      return `NEAREST ${node.k === undefined ? '' : `${node.k} `}${node.slot}`;
    case 'hybrid':
      return `HYBRID(${node.children.map((child, i) => scaled(describeNode(child), node.shares[i])).join(', ')})`;
    case 'feedback':
      return `FEEDBACK(${describeNode(node.child)})`;
    case 'alike':
      return `ALIKE ${node.where.join(',')}`;
    case 'ids':
      return `IDS(${node.ids.map(value).join(', ')})`;
    case 'changedSince':
      return `CHANGED_SINCE ${node.revision}`;
    case 'source':
      return `PostingSource(${node.source.toString()})`;
    default:
      return joined(node.children, NAMES[node.kind]);
  }
}

function joined(children: readonly QueryNode[], operator: string): string {
  if (children.length === 1) return `${operator}(${describeNode(children[0])})`;
  return `(${children.map(describeNode).join(` ${operator} `)})`;
}

/** A term is quoted only if it could be taken for the notation around it. */
function term(text: string): string {
  return /^[^\s()"\p{Cc}]+$/u.test(text) ? text : JSON.stringify(text);
}

function value(item: Value): string {
  return typeof item === 'string' ? JSON.stringify(item) : String(item);
}

function wqf(count: number): string {
  return count === 1 ? '' : `#${count}`;
}

function scaled(text: string, factor: number): string {
  return factor === 1 ? text : `${factor} * ${text}`;
}

function range({ slot, begin, end, excludeBegin, excludeEnd }: ValueRangeNode): string {
  if (begin === undefined) {
    return end === undefined ? `HAS_VALUE ${slot}` : `VALUE_${excludeEnd ? 'LT' : 'LE'} ${slot} ${value(end)}`;
  }
  if (end === undefined) return `VALUE_${excludeBegin ? 'GT' : 'GE'} ${slot} ${value(begin)}`;
  return `VALUE_RANGE ${slot} ${excludeBegin ? '>' : ''}${value(begin)} ${excludeEnd ? '<' : ''}${value(end)}`;
}

function expanded(name: string, pattern: string, { combiner, scope }: Expansion): string {
  return `${name} ${NAMES[combiner]} ${scope ? prefixes(scope) : ''}${pattern}`;
}

function prefixes(scope: Scope): string {
  const all = scope.prefixes.map(({ prefix }) => prefix);
  return all.length === 1 ? all[0] : `{${all.join(',')}}`;
}
