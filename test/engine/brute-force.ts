import type { DocumentId, LengthPart, QueryNode, Value } from 'xapling/core';

/** A document as plain data. */
export interface PlainDocument {
  readonly id: DocumentId;
  /** The word at each position. */
  readonly words: readonly string[];
  readonly labels: readonly string[];
  readonly values: Readonly<Record<string, readonly Value[]>>;
  readonly data: string;
}

type Weights = Map<PlainDocument, number>;
type Parts = readonly { term: string; factor: number }[];

/** Evaluates a query against every document, with BM25 at Xapian's defaults. It shares no code with the engine. */
export class BruteForce {
  readonly #byTerm = new Map<string, Map<PlainDocument, number>>();

  constructor(readonly documents: readonly PlainDocument[]) {
    for (const document of documents) {
      for (const [terms, wdf] of [
        [document.words, 1],
        [document.labels, 0],
      ] as const) {
        for (const term of terms) {
          const list = this.#byTerm.get(term) ?? new Map<PlainDocument, number>();
          this.#byTerm.set(term, list.set(document, (list.get(document) ?? 0) + wdf));
        }
      }
    }
  }

  weights(node: QueryNode): Weights {
    const all = 'children' in node ? node.children.map((child) => this.weights(child)) : [];
    const hits = (document: PlainDocument) => all.flatMap((weights) => weights.get(document) ?? []);
    const sum = (document: PlainDocument) => hits(document).reduce((a, b) => a + b, 0);
    const everyOne = (document: PlainDocument) => all.every((weights) => weights.has(document));
    switch (node.kind) {
      case 'term':
        return this.#bm25(this.#parts(node), [], node.wqf);
      case 'blend':
        return this.#bm25(node.parts, node.lengths, node.wqf);
      case 'synonym':
      case 'wildcard':
        return this.#bm25(this.#parts(node), [], 1);
      case 'and':
        return this.#where(everyOne, sum);
      case 'or':
        return this.#where((d) => hits(d).length > 0, sum);
      case 'xor':
        return this.#where((d) => hits(d).length % 2 === 1, sum);
      case 'max':
        return this.#where(
          (d) => hits(d).length > 0,
          (d) => Math.max(...hits(d)),
        );
      case 'andNot':
        return this.#where((d) => all[0].has(d) && hits(d).length === 1, sum);
      case 'andMaybe':
        return this.#where((d) => all[0].has(d), sum);
      case 'filter':
        return this.#where(everyOne, (d) => hits(d)[0]);
      case 'phrase':
      case 'near': {
        const terms = node.children.map((child) => this.#parts(child).map(({ term }) => term));
        const window = Math.max(node.window, terms.length);
        return this.#where((d) => everyOne(d) && placed(d.words, terms, [], window, node.kind), sum);
      }
      case 'scale':
        return new Map([...this.weights(node.child)].map(([d, weight]) => [d, weight * node.factor]));
      case 'valueRange': {
        const { begin, end } = node;
        const above = (v: Value) => begin === undefined || (node.excludeBegin ? v > begin : v >= begin);
        const below = (v: Value) => end === undefined || (node.excludeEnd ? v < end : v <= end);
        return this.#where(
          (d) => d.values[node.slot].some((v) => above(v) && below(v)),
          () => 0,
        );
      }
      case 'ids':
        return this.#where(
          (d) => node.ids.includes(d.id),
          () => 0,
        );
      case 'source':
        return this.#where(
          (d) => d.values.boost.length > 0,
          (d) => Number(d.values.boost[0]),
        );
      case 'all':
      case 'nothing':
        return this.#where(
          () => node.kind === 'all',
          () => 0,
        );
      default:
        throw new Error(`No brute force for ${node.kind}.`);
    }
  }

  #where(matches: (d: PlainDocument) => boolean, weight: (d: PlainDocument) => number): Weights {
    return new Map(this.documents.filter(matches).map((d) => [d, weight(d)]));
  }

  #parts(node: QueryNode): Parts {
    if (node.kind === 'term') return [{ term: node.term, factor: 1 }];
    if (node.kind === 'blend') return node.parts;
    if ('children' in node) return node.children.flatMap((child) => this.#parts(child));
    if (node.kind !== 'wildcard') throw new Error(`${node.kind} is not a set of terms.`);
    return [...this.#byTerm.keys()]
      .filter((term) => term.startsWith(node.pattern))
      .map((term) => ({ term, factor: 1 }));
  }

  #bm25(parts: Parts, lengths: readonly LengthPart[], wqf: number): Weights {
    const wdfs = new Map<PlainDocument, number>();
    for (const { term, factor } of parts) {
      for (const [d, wdf] of this.#byTerm.get(term) ?? []) wdfs.set(d, (wdfs.get(d) ?? 0) + factor * wdf);
    }
    const length = (d: PlainDocument) =>
      lengths.length === 0
        ? d.words.length
        : lengths.reduce((sum, { slot, factor }) => sum + factor * Number(d.values[slot][0] ?? 0), 0);
    const total = this.documents.length;
    const average = this.documents.reduce((sum, d) => sum + length(d), 0) / total;
    const odds = (total - wdfs.size + 0.5) / (wdfs.size + 0.5);
    const idf = Math.log(odds < 2 ? odds / 2 + 1 : odds) * ((2 * wqf) / (1 + wqf));
    const weight = (d: PlainDocument, wdf: number) =>
      (idf * 2 * wdf) / (0.5 + 0.5 * Math.max(0.5, length(d) / average || 0) + wdf);
    return new Map([...wdfs].map(([d, wdf]) => [d, weight(d, wdf)]));
  }
}

/** Tries every way to give each remaining set of terms a position of its own. */
function placed(words: readonly string[], terms: string[][], taken: number[], window: number, kind: string): boolean {
  if (Math.max(...taken) - Math.min(...taken) >= window) return false;
  if (taken.length === terms.length) return true;
  return words.some(
    (word, at) =>
      terms[taken.length].includes(word) &&
      (kind === 'phrase' ? at > (taken.at(-1) ?? -1) : !taken.includes(at)) &&
      placed(words, terms, [...taken, at], window, kind),
  );
}
