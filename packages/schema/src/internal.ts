// `xapling/internal`: what the packages above need of this one, and applications do not get. It is absent from the
// manifest's `exports`, so any of it may change.

export type { MappedTable, MapTableRequest, TableMapper } from './sync/table-mapper.js';
export type { IndexedModel, RelationSource } from './write/orm-origin.js';
export { writtenForms } from './faceting/written-forms.js';
export { facetKey, type FacetField } from './model/facet-field.js';
export { valuesAt } from './model/properties.js';
export { withPins, type PinnedQuery } from './search/pins.js';
export { internalsOf, searchedQuery, type ConnectionInternals } from './search/internals.js';
