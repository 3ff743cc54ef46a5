// `xapling/opensearch`: the engine that keeps an index on a cluster of OpenSearch. The connections load it when a target
// names one. It is absent from the manifest's `exports`, so any of it may change.

export { Cluster } from './cluster/cluster.js';
export { listNames } from './cluster/state.js';
export { OpenSearchIndex } from './search/opensearch-index.js';
export { dropNamed } from './write/concrete-index.js';
export { OpenSearchWriter } from './write/writer.js';
