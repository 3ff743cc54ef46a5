// The seam between the connections and an engine. A connection hands an engine documents and operator trees, and gets
// plain results. `Database` and `Enquire` are our own engine as they stand; an engine on a server implements the same.

export type { IndexLayout, SlotLayout, TermsLayout } from './layout.js';
export { isOpenSearchTarget, type OpenSearchClient, type OpenSearchTarget } from './opensearch-target.js';
export {
  enquire,
  isRemote,
  ownEngine,
  spyMakerOf,
  type SpyMaker,
  type Enquiry,
  type RemoteIndex,
  type ResultItem,
  type ResultPage,
  type SearchIndex,
} from './search-index.js';
export { UnsupportedError } from './unsupported.js';
export type {
  BatchView,
  ChangeFeed,
  DocumentBatch,
  IndexWriter,
  RemoteWriter,
  RemoteWriterOptions,
  Successor,
  UncountedView,
  WriteRound,
} from './index-writer.js';
// The rules that every writer keeps, in any engine.
export { amountOr } from '../argument.js';
export { checkId } from '../document/value.js';
export { checkDocument, defaultMaxDocumentSize } from '../write/document-checks.js';
export { OverwriteWatch, warnOfDroppedOverwrite } from '../write/overwrite-watch.js';
