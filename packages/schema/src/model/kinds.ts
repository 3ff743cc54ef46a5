// The field kinds: one for each action that a field can declare. A kind owns its settings, the values that it takes,
// what it writes to a document, the queries that find it, and which changes to it make stored documents wrong. To add
// one, write its file, list it here, and give `FieldDefinition` its key.
import type { FieldDefinition, FieldOptions } from './definition.js';
import { FACET } from './facet-kind.js';
import type { FieldKind } from './field-kind.js';
import { INDEX_FREETEXT } from './freetext-kind.js';
import { GEO } from './geo-kind.js';
import { COLLAPSE, INDEX_EXACT, SORTABLE, WEIGHT } from './scalar-kinds.js';
import { VECTOR } from './vector-kind.js';

/** The name of an action that indexes a field. */
export type Action = Exclude<keyof FieldDefinition, keyof FieldOptions | 'STORE_CONTENT'>;

/** Every kind, in the order in which a stored schema lists a field's actions. */
export const KINDS: Readonly<Record<Action, FieldKind>> = {
  INDEX_FREETEXT,
  INDEX_EXACT,
  SORTABLE,
  FACET,
  COLLAPSE,
  WEIGHT,
  GEO,
  VECTOR,
};

/** The keys of `KINDS`. */
export const ACTIONS = Object.keys(KINDS) as readonly Action[];

/** The kinds that a field declares. */
export function kindsOf(definition: FieldDefinition): FieldKind[] {
  return ACTIONS.filter((action) => definition[action]).map((action) => KINDS[action]);
}
