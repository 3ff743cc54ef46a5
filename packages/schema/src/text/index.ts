// Free-text fields: how their values become terms, how typed words become queries, and how matches are shown.
export { complete, type Completion } from './complete.js';
export { fieldKey } from './field-key.js';
export { respellFrom } from './respell.js';
export { SpellCorrector, type CorrectableSpan, type Correcting } from './spell-correct.js';
export { spellings, withoutTwins } from './written-forms.js';
export { TextField, type MarkOptions, type SummaryOptions } from './text-field.js';
export { TextScope, type WordMatching } from './text-scope.js';
export { kanaSpellings, partsOf, type Lookup } from './typed-forms.js';
