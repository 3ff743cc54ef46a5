export { CompiledSchema, type FieldChoice } from './compiled-schema.js';
export { dateSpan, type DateSpan } from './dates.js';
export type * from './definition.js';
export { describeValue, FieldUsageError, SchemaError, UnknownFieldError, ValidationError } from './errors.js';
export { Field, type RangeOptions } from './field.js';
export { normaliseSchema } from './normalise.js';
export type * from './types.js';
export { decodeValue, encodeValue, TYPE_NAMES, valueSpan } from './values.js';
