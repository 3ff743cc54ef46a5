// Matching and ranking of typed text, the `text` node of a query. Each form of a typed word becomes one list for each
// segment, merged over the fields and cached. The matches are set operations on those lists, and a match's weight adds
// to its words' weights how they stand in the document: as a whole field, at the start of one, or near each other.
export { BoundText } from './bound-text.js';
export { FieldLengths } from './field-lengths.js';
export { FieldNorms } from './field-norms.js';
export { RelaxedReading } from './relaxed-reading.js';
export { schemeScale, type TextScale } from './scheme-scale.js';
export { rememberMatches } from './text-matches.js';
export { TextPlan } from './text-plan.js';
