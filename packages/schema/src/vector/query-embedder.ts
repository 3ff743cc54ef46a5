import { InvalidArgumentError, type Query, type VectorNode } from 'xapling/core';
import { DEFAULT_NEIGHBOURS, eachNode, vectorFault } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { callEmbed, checkedEmbed, EmbeddingError, reasonOf, type Embed } from './embed.js';

/** So many texts keep their vectors, which spares a call for each further page, facet and refinement of a search. */
const REMEMBERED = 256;

/** Readies a connection's queries for the engine, which knows vectors and nothing of `embed`. */
export class QueryEmbedder {
  readonly embed: Embed | undefined;
  readonly #schema: CompiledSchema;
  /** The last to be used comes last. */
  readonly #known = new Map<string, Promise<unknown>>();

  constructor(schema: CompiledSchema, embed: Embed | undefined) {
    this.#schema = schema;
    this.embed = checkedEmbed(embed);
  }

  /**
   * The query with a vector for each of its texts. A vector query that states no `k` gets one that reaches to the last of
   * `hits`. It is the query itself if there is nothing to change, and a promise only if there are texts.
   */
  ready(query: Query, hits = 0): Query | Promise<Query> {
    if (this.#schema.vectorFields.length === 0) return query;
    const nodes: VectorNode[] = [];
    eachNode(query.node, (node) => node.kind === 'vector' && nodes.push(node));
    if (hits > DEFAULT_NEIGHBOURS && nodes.some(({ k }) => k === undefined)) {
      const most = Math.min(hits, Number.MAX_SAFE_INTEGER);
      return this.ready(query.mapVectors((node) => ({ ...node, k: node.k ?? most })));
    }
    const pending = nodes.filter(({ texts }) => texts.length > 0);
    return pending.length === 0 ? query : this.#withVectors(query, pending);
  }

  async #withVectors(query: Query, nodes: readonly VectorNode[]): Promise<Query> {
    const fieldOf = ({ slot }: VectorNode): string =>
      this.#schema.vectorFields.find((field) => field.slot === slot)?.name ?? String(slot);
    const field = fieldOf(nodes[0]);
    if (!this.embed) {
      const message = `"${field}" cannot be searched by text without a function that makes its vector.`;
      throw new InvalidArgumentError(`${message} Open the connection with the option embed, or give a vector.`);
    }
    const texts = [...new Set(nodes.flatMap((node) => node.texts))];
    const made = await this.#vectorsOf(this.embed, texts).catch((cause: unknown) => {
      throw new EmbeddingError(`embed failed for a query of "${field}": ${reasonOf(cause)}.`, { field, cause });
    });
    return query.mapVectors((node) => {
      const vectors = node.texts.map((text) => made[texts.indexOf(text)] as ArrayLike<number>);
      const fault = vectors.map((vector) => vectorFault(vector, node)).find(Boolean);
      if (!fault) return { ...node, vectors: [...node.vectors, ...vectors], texts: [] };
      for (const text of node.texts) this.#known.delete(text);
      const own = fieldOf(node);
      throw new EmbeddingError(`The vector that embed made for a query of "${own}" ${fault}.`, { field: own });
    });
  }

  #vectorsOf(embed: Embed, texts: readonly string[]): Promise<unknown[]> {
    const known = this.#known;
    const unknown = texts.filter((text) => !known.has(text));
    if (unknown.length > 0) {
      const call = callEmbed(embed, unknown);
      call.catch(() => unknown.forEach((text) => known.delete(text)));
      unknown.forEach((text, i) =>
        known.set(
          text,
          call.then((vectors) => vectors[i]),
        ),
      );
    }
    const vectors = texts.map((text) => {
      const vector = known.get(text)!;
      known.delete(text);
      known.set(text, vector);
      return vector;
    });
    for (const [oldest] of known) {
      if (known.size <= REMEMBERED) break;
      known.delete(oldest);
    }
    return Promise.all(vectors);
  }
}
