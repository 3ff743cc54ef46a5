import type { CompiledSchema } from '../model/compiled-schema.js';
import { FieldUsageError } from '../model/errors.js';
import type { FacetField } from '../model/facet-field.js';

/** The facet of that name. With `takesPlaces`, a field of places is one too, of distances. */
export function facetOf(schema: CompiledSchema, name: string, takesPlaces = false): FacetField {
  const { facet, geo, slot, scope, exactPrefix } = schema.field(name);
  if (facet) return facet;
  if (geo && takesPlaces) return { name, type: 'number', options: {}, slot, prefix: exactPrefix, scope, isPlace: true };
  throw new FieldUsageError(name, `"${name}" is not a facet. Declare it with @Facet() or FACET.`);
}
