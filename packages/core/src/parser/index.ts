export type { FieldProcessor } from './fields.js';
export type {
  DefaultOperator,
  ExpansionLimit,
  ParseQueryOptions,
  QueryParserFlags,
  QueryParserOptions,
} from './options.js';
export type { ParsedQuery } from './parsed-query.js';
export { QueryParser, type FilterOptions } from './query-parser.js';
export {
  DateRangeProcessor,
  NumberRangeProcessor,
  RangeProcessor,
  UnitRangeProcessor,
  type DateRangeProcessorOptions,
  type RangeProcessorOptions,
  type UnitRangeProcessorOptions,
} from './range-processor.js';
