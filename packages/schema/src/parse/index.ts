export { takeDirectives, type TakenDirectives } from './directives.js';
export { SchemaParser } from './schema-parser.js';
export type { Macro, ParseOptions, ParserSettings } from './settings.js';
export { readSynonymKey, synonymKey } from './synonyms.js';
