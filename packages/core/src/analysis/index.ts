export { foldWord } from './fold.js';
export { Stem, type Stemmer } from './stem.js';
export { SimpleStopper, type Stopper } from './stopper.js';
export {
  TermGenerator,
  type IndexTextOptions,
  type StemStrategy,
  type StopStrategy,
  type TermGeneratorOptions,
} from './term-generator.js';
export { tokenize, type Token, type TokenizeOptions } from './tokenize.js';

/** @internal */
export { isStemmable } from './characters.js';
/** @internal */
export { WordForms } from './word-forms.js';
/** @internal */
export { WordScanner } from './word-scanner.js';
