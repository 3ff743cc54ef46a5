// Vector fields in use: the application's `embed` function, for documents and for queries, and the builders of vector
// and hybrid queries. What such a field is, and how it is stored, belongs to the model.
export { DocumentEmbedder, inGroups } from './document-embedder.js';
export { EmbeddingError, type Embed, type EmbedOption } from './embed.js';
export { hybridQuery, vectorQuery, type HybridQueryOptions, type VectorQueryOptions } from './queries.js';
export { QueryEmbedder } from './query-embedder.js';
