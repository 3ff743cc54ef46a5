export { complete, type Completion } from './complete.js';
export { fieldKey } from './field-key.js';
export { respellFrom } from './respell.js';
export { SpellCorrector } from './spell-correct.js';
export { spellings, withoutTwins } from './spellings.js';
export { TextField, type MarkOptions, type SummaryOptions } from './text-field.js';
export { TextScope, type WordOptions } from './text-scope.js';
