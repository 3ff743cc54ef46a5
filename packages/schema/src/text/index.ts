export type { Completion } from './complete.js';
export { fieldKey } from './field-key.js';
export { TextField, type MarkOptions, type SummaryOptions, type TextFieldOptions } from './text-field.js';
export { TextScope, type TermOrigin, type WordOptions } from './text-scope.js';
