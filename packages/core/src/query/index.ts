export type { BlendOptions, EditDistanceOptions, SimilarOptions, TermOptions, ValueRangeOptions } from './leaves.js';
export { QUERY_LIMITS } from './limits.js';
export type { ElementScope, ElementSlot, WithinNode } from './navigation-nodes.js';
export type * from './node.js';
export { Query, type Subquery } from './query.js';
export type { SearchedField, TextForm, TextNode, TextOptions, TextWord } from './text-node.js';
export type {
  AlikeNode,
  AlikeOptions,
  FeedbackNode,
  FeedbackOptions,
  HybridNode,
  HybridOptions,
  VectorNode,
  VectorOptions,
} from './similarity-nodes.js';
export type { QueryJSON } from './to-json.js';
