export { BM25PlusWeight, type BM25PlusOptions } from './bm25-plus.js';
export { BM25Weight, type BM25Options } from './bm25.js';
export { BoolWeight } from './bool.js';
export { CoordWeight } from './coord.js';
export {
  DPHWeight,
  IfB2Weight,
  InB2Weight,
  IneB2Weight,
  InL2Weight,
  PL2Weight,
  type DivergenceOptions,
} from './divergence.js';
export { Registry, type PostingSourceFactory, type WeightFactory } from './registry.js';
export { TfIdfWeight, type TfIdfNormalisations } from './tf-idf.js';
export { TradWeight } from './trad.js';
export {
  SaturatingWeight,
  Weight,
  type CollectionStatistics,
  type DocumentScorer,
  type Statistic,
  type TermScorer,
  type TermStatistics,
} from './weight.js';
