import type { ElementScope, Slot } from 'xapling/core';
import type { IndexLayout, SlotLayout, TermsLayout } from 'xapling/core/internal';

/** The server's field for the terms of one prefix. */
export interface TermField extends TermsLayout {
  readonly name: string;
}

/** The server's fields for one slot. */
export interface SlotField extends SlotLayout {
  /** Has its values. */
  readonly name: string;
  /** Has its places as points, beside their encoded values. */
  readonly points: string;
  /** Has the key that a document is collapsed by: its lowest value, or if it has none, something of its own. */
  readonly group: string;
}

/** The nested documents of one scope. Their fields have the names of the whole document's, after `path` and a dot. */
export interface ScopeField {
  readonly path: string;
  readonly scope: ElementScope;
  readonly terms: readonly TermField[];
  readonly slots: readonly SlotField[];
}

/** Holds `idText` of the id. */
export const ID = 'id';
/** Holds a number that rises with each write. */
export const ORDER = 'order';

/** The first letter keeps fields of different types apart, so that no two layouts can disagree about one name. */
function nameOf(letter: string, key: string): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${letter}_${key.replace(/[^\w:~=#-]/g, escape)}`;
}

const TERM_LETTERS = { words: 't', pieces: 't', stems: 't', labels: 'l' } as const;
const SLOT_LETTERS = { numbers: 'n', places: 'n', strings: 'k' } as const;

/** The whole document's field for one that may be an element's. It has the words or values of all the elements. */
export function outerName({ name }: { readonly name: string }): string {
  return name.slice(name.indexOf('.') + 1);
}

/** Names the server's field for each term prefix and slot of a layout. */
export class Fields {
  /** By prefix. */
  readonly terms: ReadonlyMap<string, TermField>;
  readonly slots: ReadonlyMap<string, SlotField>;
  /** By the slot that counts the scope's elements. */
  readonly scopes: ReadonlyMap<string, ScopeField>;

  readonly #layout: IndexLayout;

  /** With `within`, the fields that its elements have are theirs, and not the whole document's. */
  constructor(layout: IndexLayout, within?: ScopeField) {
    const { terms, slots, scopes } = (this.#layout = layout);
    const start = (isOwn: boolean | undefined): string => (isOwn ? `${within!.path}.` : '');
    this.terms = new Map(
      terms.map((own) => [
        own.prefix,
        {
          ...own,
          name:
            start(within?.terms.some(({ prefix }) => prefix === own.prefix)) +
            nameOf(TERM_LETTERS[own.holds], own.prefix),
        },
      ]),
    );
    this.slots = new Map(
      slots.map((own) => {
        const path = start(within?.slots.some(({ slot }) => slot === own.slot));
        const [name, points, group] = [SLOT_LETTERS[own.holds], 'p', 'g'].map(
          (letter) => path + nameOf(letter, own.slot),
        );
        return [own.slot, { ...own, name, points, group }];
      }),
    );
    this.scopes = new Map(scopes.map((scope) => [String(scope.countSlot), this.#scopeField(scope)]));
  }

  /** A term's field and what follows its prefix, or `undefined` if no document can have the term. */
  split(term: string): { field: TermField; word: string } | undefined {
    const end = term.search(/[:~=#]/) + 1;
    const field = this.terms.get(term.slice(0, end));
    return field && { field, word: term.slice(end) };
  }

  slot(slot: Slot): SlotField | undefined {
    return this.slots.get(String(slot));
  }

  /** The fields as a query within an element of a scope names them. */
  inside(scope: ScopeField): Fields {
    return new Fields(this.#layout, scope);
  }

  #scopeField(scope: ElementScope): ScopeField {
    const prefixes = [...scope.textPrefixes, ...scope.slots.flatMap(({ prefix }) => prefix ?? [])];
    return {
      path: nameOf('e', String(scope.countSlot)),
      scope,
      terms: prefixes.flatMap((prefix) => this.terms.get(prefix) ?? []),
      slots: scope.slots.flatMap(({ slot }) => this.slot(slot) ?? []),
    };
  }
}
