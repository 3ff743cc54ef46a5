export { CompiledSchema } from './compiled-schema.js';
export type { DateSpan } from './dates.js';
export { FieldUsageError } from './errors.js';
export type { Field } from './field.js';
export { normaliseSchema } from './normalise.js';
export { TYPE_NAMES, valueSpan } from './values.js';
