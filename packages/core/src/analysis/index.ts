// Turns text into terms: character classes, words, folding, stems and stop words. It knows nothing of fields.
export { foldWord } from './fold.js';
export { registerStemmer, Stem, type Stemmer } from './stem.js';
export { SimpleStopper, type Stopper } from './stopper.js';
export {
  TermGenerator,
  type IndexTextOptions,
  type StemStrategy,
  type StopStrategy,
  type TermGeneratorOptions,
} from './term-generator.js';
export { tokenize, type Token } from './tokenize.js';

export type { WordRules } from './characters.js';
export type { TokenizeOptions } from './word-scanner.js';
