import { averageLength, lengthColumn, lengthsKey, WHOLE_LENGTH } from '../database/lengths.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import { ContractError } from '../errors.js';
import { Norms } from '../postlist/norms.js';
import type { DocumentColumns } from '../postlist/scheme.js';
import type { LengthPart, QueryNode } from '../query/node.js';
import { UNIQUE_TERMS_COLUMN } from '../segment/column.js';
import type { Postings } from '../segment/postings.js';
import type { Loader } from '../store/loader.js';
import { FieldNorms, schemeScale, type TextScale } from '../text/index.js';
import { BoolWeight } from '../weight/bool.js';
import {
  SaturatingWeight,
  type CollectionStatistics,
  type DocumentScorer,
  type TermStatistics,
  type Weight,
} from '../weight/weight.js';
import { highestWdfs } from './highest-wdfs.js';
import type { LeafWeighting } from './plan-node.js';
import { StatisticsInUse, type QueryStatistics } from './shared-statistics.js';

/** A scheme's per-document part, ready for each segment. */
export interface ExtraWeight {
  readonly scorer: DocumentScorer;
  readonly scheme: Weight;
  readonly columns: readonly DocumentColumns[];
}

/** One measure of documents' length, in all segments. */
interface Lengths {
  readonly parts: readonly LengthPart[] | FieldNorms;
  readonly key: string;
  readonly statistics: CollectionStatistics;
  readonly columns: readonly DocumentColumns[];
  readonly norms: readonly (Norms | undefined)[] | undefined;
}

/** Gathers statistics from all segments and shards, and has a scheme turn them into the weighting of each leaf. */
export class Weigher {
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;
  readonly #scheme: Weight;
  readonly #queryLength: number;
  readonly #relevant: readonly Address[];
  readonly #lengths: Lengths[] = [];
  readonly #inUse: StatisticsInUse;
  #fieldNorms: Map<readonly LengthPart[], FieldNorms | undefined> | undefined;

  constructor(
    snapshot: Snapshot,
    loader: Loader,
    scheme: Weight,
    queryLength: number,
    relevant: readonly Address[],
    given?: QueryStatistics,
  ) {
    this.#snapshot = snapshot;
    this.#loader = loader;
    this.#scheme = scheme;
    this.#queryLength = queryLength;
    this.#relevant = relevant;
    this.#inUse = new StatisticsInUse(snapshot, given);
  }

  /** What it has weighed by. */
  get statistics(): QueryStatistics {
    const measures = this.#lengths.flatMap(({ parts, key }) =>
      parts instanceof FieldNorms ? parts.fields.map(({ measure }) => measure) : key,
    );
    return this.#inUse.toJSON(measures);
  }

  /** What corrects the wdf of terms by the lengths of their own fields, if the parts and the scheme call for that. */
  fieldNorms(parts: readonly LengthPart[]): FieldNorms | undefined {
    const scheme = this.#scheme;
    if (parts.length < 2 || !(scheme instanceof SaturatingWeight)) return undefined;
    this.#fieldNorms ??= new Map();
    if (!this.#fieldNorms.has(parts))
      this.#fieldNorms.set(parts, FieldNorms.of(parts, scheme, this.#snapshot, this.#loader));
    return this.#fieldNorms.get(parts);
  }

  /** `live` is the lists' size and total wdf without deleted documents. */
  leaf(
    query: QueryNode,
    lists: readonly Postings[],
    live: { size: number; wdf: number },
    parts: readonly LengthPart[] | FieldNorms,
    wqf: number,
    factor: number,
  ): LeafWeighting | undefined {
    const scheme = this.#scheme;
    if (factor === 0 || scheme instanceof BoolWeight) return undefined;
    const { statistics: whole, columns, norms } = this.#lengthsOf(parts);
    if (live.size === 0 || this.#loader.incomplete) return undefined;
    const { documents, occurrences } = this.#inUse.of(query, live.size, live.wdf);
    let relevantFrequency = 0;
    for (const { segment, doc } of this.#relevant) if (lists[segment].indexOf(doc) >= 0) relevantFrequency++;
    const statistics: TermStatistics = {
      documentCount: whole.documentCount,
      averageLength: whole.averageLength,
      queryLength: whole.queryLength,
      rsetSize: whole.rsetSize,
      lengthLowerBound: whole.lengthLowerBound,
      lengthUpperBound: whole.lengthUpperBound,
      uniqueTermsLowerBound: whole.uniqueTermsLowerBound!,
      uniqueTermsUpperBound: whole.uniqueTermsUpperBound!,
      termFrequency: documents,
      relevantFrequency,
      collectionFrequency: scheme.needs.includes('collectionFrequency') ? occurrences : 0,
      wdfUpperBound: scheme.needs.includes('bounds') ? highestWdf(lists) : 0,
      wqf,
    };
    if (!(scheme instanceof SaturatingWeight)) {
      const scorer = scheme.termScorer(statistics);
      return {
        ceiling: factor * scorer.maxWeight,
        scale: 0,
        offset: 0,
        norms,
        scored: { scorer, scheme, factor },
        columns,
      };
    }
    const scale = factor * scheme.scale(statistics);
    const offset = factor * (scheme.offset?.(statistics) ?? 0);
    if (!(scale >= 0 && offset >= 0 && scale + offset < Infinity)) {
      throw new ContractError(
        `${scheme.toString()} gave the scale ${scale} and the offset ${offset}; both are finite and not negative.`,
      );
    }
    return { ceiling: scale + offset, scale, offset, norms, scored: undefined, columns };
  }

  /** What the words of typed text are worth, if they are weighted. */
  textScale(factor: number): TextScale | undefined {
    if (factor === 0 || this.#scheme instanceof BoolWeight) return undefined;
    const scale = schemeScale(this.#scheme, this.#inUse.documentCount, this.#queryLength, factor);
    return ({ word, documents, occurrences }) => scale({ word, ...this.#inUse.of(word.text, documents, occurrences) });
  }

  /** The per-document part. Its length is the one that the first term was weighted by. */
  extra(): ExtraWeight | undefined {
    const scheme = this.#scheme;
    if (!scheme.documentScorer || this.#snapshot.documentCount === 0) return undefined;
    const first = this.#lengths.at(0)?.parts ?? WHOLE_LENGTH;
    const { statistics, columns } = this.#lengthsOf(first instanceof FieldNorms ? first.parts : first);
    const scorer = this.#loader.incomplete ? undefined : scheme.documentScorer(statistics);
    return scorer && { scorer, scheme, columns };
  }

  #lengthsOf(parts: readonly LengthPart[] | FieldNorms): Lengths {
    for (const known of this.#lengths) if (known.parts === parts) return known;
    const key = parts instanceof FieldNorms ? parts.key : lengthsKey(parts);
    for (const known of this.#lengths) if (known.key === key) return known;

    const snapshot = this.#snapshot;
    const loader = this.#loader;
    const scheme = this.#scheme;
    const columns = snapshot.views.map((view): DocumentColumns => ({
      lengths: parts instanceof FieldNorms ? parts.averageColumn(view) : lengthColumn(view, parts, key, loader),
      uniqueTerms: scheme.needs.includes('uniqueTerms') ? view.column(UNIQUE_TERMS_COLUMN, loader) : undefined,
      highestWdfs: scheme.needs.includes('highestWdf') ? highestWdfs(view.segment, loader) : undefined,
    }));
    const average = parts instanceof FieldNorms ? parts.averageLength : averageLength(snapshot, parts, key, loader);
    const isBounded = scheme.needs.includes('bounds');
    const [lengthLowerBound, lengthUpperBound] = isBounded ? boundsOf(columns, 'lengths') : NO_BOUNDS;
    const [fewestTerms, mostTerms] = isBounded ? boundsOf(columns, 'uniqueTerms') : NO_BOUNDS;
    const statistics: CollectionStatistics = {
      documentCount: this.#inUse.documentCount,
      averageLength: average,
      queryLength: this.#queryLength,
      rsetSize: this.#relevant.length,
      lengthLowerBound,
      lengthUpperBound,
      // A scheme is never given more unique terms than the document's length.
      uniqueTermsLowerBound: Math.min(fewestTerms, lengthLowerBound),
      uniqueTermsUpperBound: Math.min(mostTerms, lengthUpperBound),
    };
    const norms =
      scheme instanceof SaturatingWeight && !loader.incomplete
        ? columns.map(({ lengths }) => lengths && Norms.of(lengths, scheme, average))
        : undefined;
    const lengths = { parts, key, statistics, columns, norms };
    this.#lengths.push(lengths);
    return lengths;
  }
}

const NO_BOUNDS = [0, 0] as const;

function highestWdf(lists: readonly Postings[]): number {
  let most = 0;
  for (const { wdfs } of lists) for (let i = 0; i < wdfs.length; i++) if (wdfs[i] > most) most = wdfs[i];
  return most;
}

function boundsOf(columns: readonly DocumentColumns[], key: 'lengths' | 'uniqueTerms'): readonly [number, number] {
  const ends = columns.flatMap(({ [key]: column }) =>
    column ? [column.ordinals.includes(-1) ? 0 : Number(column.values[0]), Number(column.values.at(-1) ?? 0)] : [],
  );
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : NO_BOUNDS;
}
