import { choice, record, refuse, text } from '../argument.js';
import type { Value } from '../document/value.js';
import { InvalidArgumentError, QueryLimitError, QuerySyntaxError } from '../errors.js';
import { Registry } from '../weight/registry.js';
import { checkClauses, checkDepth, checkLength, QUERY_LIMITS } from './limits.js';
import type { GroupNode, QueryNode } from './node.js';
import type { Query } from './query.js';

const EXPANSION = ['limit', 'onLimit', 'combiner', 'scope'];
const GROUP = ['children'];

const PROPERTIES: Readonly<Record<QueryNode['kind'], readonly string[]>> = {
  term: ['term', 'wqf', 'position'],
  blend: ['parts', 'lengths', 'wqf'],
  and: GROUP,
  or: GROUP,
  andNot: GROUP,
  xor: GROUP,
  andMaybe: GROUP,
  filter: GROUP,
  synonym: GROUP,
  max: GROUP,
  phrase: ['children', 'window'],
  near: ['children', 'window'],
  eliteSet: ['children', 'size'],
  valueRange: ['slot', 'begin', 'end', 'excludeBegin', 'excludeEnd', 'locale'],
  within: ['slot', 'area'],
  scale: ['child', 'factor'],
  nested: ['scope', 'child'],
  wildcard: ['pattern', 'glob', ...EXPANSION],
  editDistance: ['word', 'distance', 'fixedPrefix', 'partial', ...EXPANSION],
  similar: ['ids', 'examples', 'scope', 'maxTerms', 'stopWords', 'formPrefixes'],
  text: ['fields', 'words', 'relax', 'reading', 'least'],
  vector: ['slot', 'metric', 'dimensions', 'vectors', 'ids', 'texts', 'k', 'exact'],
  hybrid: ['children', 'shares', 'choosing', 'outliers'],
  feedback: ['child', 'scope', 'documents', 'maxTerms', 'ratio', 'stopWords'],
  alike: ['by', 'where', 'ids', 'examples'],
  ids: ['ids'],
  changedSince: ['revision'],
  source: ['name', 'parameters'],
  all: [],
  nothing: [],
};
const KINDS = Object.keys(PROPERTIES) as QueryNode['kind'][];

/** Parameters may share parts as subqueries may, so they need a bound of their own. */
const MAX_PARAMETERS = 2_000_000;

/** What a node would be if it were sound. The builders check every property, as they do for any caller. */
type Claimed = Exclude<QueryNode, { kind: 'source' }> | { kind: 'source'; name: string; parameters: unknown };

/** How a reader makes queries. */
interface Builders {
  readonly build: typeof Query;
  /** Any operator, with any number of operands. */
  group(operator: GroupNode['kind'], queries: readonly Query[]): Query;
}

export function parseJSON(serialised: string): unknown {
  checkLength(text('A serialised query', serialised).length, QUERY_LIMITS.serialisedLength);
  try {
    return JSON.parse(serialised);
  } catch (cause) {
    throw new QuerySyntaxError('The serialised query is not JSON. Pass what serialise() returned.', { cause });
  }
}

export function readQuery(json: unknown, builders: Builders, registry: Registry | undefined): Query {
  const reader = new QueryReader(builders, registry);
  try {
    return reader.read(json);
  } catch (cause) {
    if (!(cause instanceof InvalidArgumentError)) throw cause;
    throw new QuerySyntaxError(`Cannot read the query at ${['$', ...reader.path].join('.')}. ${cause.message}`, {
      cause,
    });
  }
}

class QueryReader {
  /** The way to the node that is being read. An error leaves it standing at the fault. */
  readonly path: string[] = [];
  readonly #builders: Builders;
  #registry: Registry | undefined;
  #nodes = 0;
  #parameters = 0;

  constructor(builders: Builders, registry: Registry | undefined) {
    this.#builders = builders;
    this.#registry = registry;
  }

  read(json: unknown): Query {
    checkDepth(this.path.length);
    const node = record('A query', json) as Claimed;
    // A scale is free, unless it only wraps another.
    if (node.kind !== 'scale' || this.path.at(-1) === 'child') checkClauses(++this.#nodes);
    const known = PROPERTIES[choice('kind', node.kind, KINDS)];
    for (const key of Object.keys(node)) {
      if (key !== 'kind' && !known.includes(key)) choice('A property', key, ['kind', ...known]);
    }
    return this.#query(node);
  }

  #query(node: Claimed): Query {
    const { build } = this.#builders;
    switch (node.kind) {
      case 'all':
        return build.matchAll();
      case 'nothing':
        return build.matchNothing();
      case 'term':
        return build.term(node.term, node);
      case 'blend':
        return build.blend(node.parts, node);
      case 'phrase':
      case 'near':
        return build[node.kind](this.#children(node.children), node);
      case 'eliteSet':
        return build.eliteSet(this.#children(node.children), node);
      case 'valueRange':
        return build.valueRange(node.slot, this.#decode(node.begin) as Value, this.#decode(node.end) as Value, node);
      case 'scale':
        return build.scale(this.#child('child', node.child), node.factor);
      case 'within':
        return build.within(node.slot, node.area);
      case 'nested':
        return build.nested(node.scope, this.#child('child', node.child));
      case 'wildcard':
        return build.wildcard(node.pattern, node);
      case 'editDistance':
        return build.editDistance(node.word, node);
      case 'similar':
        return build.similar(node);
      case 'text':
        return build.text(node);
      case 'vector':
        return build.vector(node);
      case 'hybrid':
        return build.hybrid(this.#children(node.children), node);
      case 'feedback':
        return build.feedback(this.#child('child', node.child), node);
      case 'alike':
        return build.alike(node);
      case 'ids':
        return build.ids(node.ids);
      case 'changedSince':
        return build.changedSince(node.revision);
      case 'source':
        this.#registry ??= new Registry();
        return build.source(this.#registry.source(text('name', node.name), this.#decode(node.parameters)));
      default:
        return this.#builders.group(node.kind, this.#children(node.children));
    }
  }

  #children(children: unknown): Query[] {
    if (!Array.isArray(children)) refuse('children', 'an array', children);
    return Array.from(children, (child, i) => this.#child(`children[${i}]`, child));
  }

  #child(step: string, json: unknown): Query {
    this.path.push(step);
    const query = this.read(json);
    this.path.pop();
    return query;
  }

  /** Undoes `encode` of to-json.ts. */
  #decode(data: unknown, depth = 0): unknown {
    if (++this.#parameters > MAX_PARAMETERS) {
      throw new QueryLimitError(`The query's parameters hold more than ${MAX_PARAMETERS} values. Use fewer.`);
    }
    if (typeof data !== 'object' || data === null) return data;
    checkDepth(depth);
    if (Array.isArray(data)) return data.map((item) => this.#decode(item, depth + 1));
    if ('$number' in data) return Number(choice('$number', data.$number, ['Infinity', '-Infinity', 'NaN']));
    return Object.fromEntries(
      Object.entries(data).map(([key, item]) => [key.replace(/^\$\$/, '$$'), this.#decode(item, depth + 1)]),
    );
  }
}
