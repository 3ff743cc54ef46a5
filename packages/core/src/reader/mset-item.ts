import type { StoredDocument } from '../document/patch.js';
import type { DocumentId, Slot, Value } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';
import { readStored } from '../parts/index.js';
import { contributions, counts, describePart, leavesOf, type Explanation } from '../plan/explain.js';
import { matchedElements } from '../plan/nested.js';
import { ExtraWeightPostList } from '../postlist/scheme.js';
import type { Query } from '../query/query.js';
import type { Loader } from '../store/loader.js';
import { sortValue } from '../matcher/boundary.js';
import type { Match } from '../matcher/match.js';
import type { Candidate } from '../matcher/top-documents.js';

/** What only the engine may change of an item. */
interface Standing {
  id: DocumentId;
  rank: number;
  weight: number;
}

/** What the rest of the engine may do with items, and applications may not. */
export interface ItemAccess {
  create(match: Match, candidate: Candidate, rank: number): MSetItem;
  /** Reads an item's id, and with `prefetch` its stored text, in the load step. */
  load(item: MSetItem, loader: Loader, options: { readonly prefetch?: boolean | undefined }): void;
  /** A number that is lower for the item that wins a tie. */
  orderOf(item: MSetItem): number;
  standingOf(item: MSetItem): Standing;
}

/** The engine's way into items. `MSetItem` fills it in, since only a class can reach its private members. */
export let msetItems: ItemAccess;

/** One document of an MSet. */
export class MSetItem {
  readonly id: DocumentId = '';
  /** From 0. */
  readonly rank: number;
  readonly weight: number;
  readonly #match: Match;
  readonly #candidate: Candidate;
  #stored: StoredDocument | undefined;

  static {
    msetItems = {
      create: (match, candidate, rank): MSetItem => new MSetItem(match, candidate, rank),
      load: (item, loader, options): void => item.#load(loader, options),
      orderOf: (item): number => item.#candidate.order,
      standingOf: (item): MSetItem => item,
    };
  }

  private constructor(match: Match, candidate: Candidate, rank: number) {
    this.rank = rank;
    this.weight = candidate.weight;
    this.#match = match;
    this.#candidate = candidate;
  }

  /** From 0 to 100. The heaviest match has the share of the query's weighted parts that it matches. */
  get percent(): number {
    return this.#match.percentOf(this.weight);
  }

  /** Whether it stands where it does because it was pinned. */
  get isPinned(): boolean {
    return (this.#match.search.arrangement?.pinIndex(this.#candidate) ?? -1) >= 0;
  }

  /** Its value in the slot that was collapsed on. */
  get collapseKey(): Value | undefined {
    return this.#match.collapser?.keyOf(this.#candidate);
  }

  /** Exactly how many matches with its collapse key were left out. */
  get collapseCount(): number {
    return this.#match.collapser?.countOf(this.collapseKey) ?? 0;
  }

  /** The value that it was sorted by, for each key that is a slot. For a distance, it is in metres. */
  get sortValues(): (Value | undefined)[] {
    return this.#match.search.sort.flatMap((key) => (key ? [sortValue(key, this.#candidate)] : []));
  }

  /**
   * Its elements in a scope that the refinements asked for, or else the query, by their numbers from 0. Where some
   * meet both, only those. It is `undefined` if nothing was asked of them.
   */
  matchedElements(countSlot: Slot): number[] | undefined {
    const { plan, refinements } = this.#match.search;
    const asked = [...refinements.map(([, filter]) => filter), plan]
      .map((node) => matchedElements(node, countSlot, this.#candidate))
      .filter((elements) => elements !== undefined);
    const shared = asked.at(0)?.filter((element) => asked.every((others) => others.includes(element)));
    return shared?.length ? shared : asked.at(0);
  }

  /** Its stored text. Reading that may need the database, so it must have been prefetched. */
  get stored(): StoredDocument {
    if (this.#stored) return this.#stored;
    throw new InvalidArgumentError(
      'The document was not loaded. Search with { prefetch: true }, or await mset.prefetch().',
    );
  }

  /** The terms of the query's parts that it matches. Of a blend, synonym or pattern, which is one part, all are given. */
  matchingTerms(): string[] {
    const parts = contributions(this.#match.search.plan, this.#candidate);
    return [...new Set(parts.flatMap(({ node }) => (node.kind === 'leaf' || node.kind === 'text' ? node.terms : [])))];
  }

  /** The query that found it, in which any typed text has its reading. */
  get query(): Query {
    return this.#match.search.query;
  }

  /** The typed words that it lacks. There are none unless the search had to drop some. */
  missingWords(): string[] {
    const leaves = leavesOf(this.#match.search.plan);
    return leaves.flatMap((leaf) => (leaf.kind === 'text' ? leaf.missingWords(this.#candidate) : []));
  }

  /** How the match came to its weight. */
  explain(): Explanation {
    const { search } = this.#match;
    const candidate = this.#candidate;
    const weighted = contributions(search.plan, candidate).filter(({ node }) => counts(node));
    const parts = weighted.flatMap((part) => describePart(part, candidate));
    const root = search.extra && search.open(candidate.segment);
    if (root instanceof ExtraWeightPostList) {
      parts.push({ description: 'per-document part', terms: [], weight: root.extra(candidate.doc) });
    }
    return { weight: candidate.weight, parts };
  }

  #load(loader: Loader, { prefetch }: { readonly prefetch?: boolean | undefined }): void {
    const { segment, doc } = this.#candidate;
    const view = this.#match.search.snapshot.views[segment];
    if (!prefetch) {
      (this as Standing).id = view.segment.id(doc, loader) ?? '';
      return;
    }
    const stored = loader.whole(() => readStored(view, doc, loader));
    if (stored) (this as Standing).id = (this.#stored = stored).id;
  }
}
