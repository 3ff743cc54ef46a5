// `xapling/core/internal`: what the other packages need of the engine, and applications do not get. It is absent from
// the manifest's `exports`, so any of it may change.

export { holdEventLoop, yieldEventLoop } from './event-loop.js';
export { childrenOf, eachNode, mapChildren, someNode, type MappedNode } from './query/walk.js';
export { textLeaves } from './query/text-leaves.js';
export { EditDistance } from './spelling/edit-distance.js';
export { WordIndex } from './spelling/word-index.js';
export * from './sql/index.js';
export { transactOn } from './sql/client.js';
export { Pace } from './store/pace.js';
export { openIndexDriver } from './store/connections.js';
export { Turns } from './turns.js';
export type { CommitHook, NewestRevision } from './write/commit.js';
export { BoundedCache } from './analysis/bounded-cache.js';
export { isStemmable, NEWEST_WORD_RULES } from './analysis/characters.js';
export { lowerWord } from './analysis/fold.js';
export { innerWords, spelledOut } from './analysis/inner-words.js';
export { WordForms } from './analysis/word-forms.js';
export { WordScanner } from './analysis/word-scanner.js';
export { addElementWords, elementLinks, linkSlot, MAX_ELEMENTS } from './elements/element-writing.js';
export { countSimpleWords, SimpleTextRun, type SimpleTerms } from './document/simple-text.js';
export { Origin } from './geo/origin.js';
export { checkPlace } from './geo/place.js';
export { FacetSpy, type FacetSpyOptions } from './matcher/facet-spy.js';
export { Groups } from './matcher/group-counts.js';
export { comparatorFor } from './plan/ordered-column.js';
export { elementScope } from './query/navigation-nodes.js';
export { closingQuote } from './parser/quotes.js';
export { checkClauses, checkLength } from './query/limits.js';
export { MAX_DIMENSIONS, METRICS, vectorFault, vectorIn } from './document/vector.js';
export { DEFAULT_NEIGHBOURS } from './query/similarity-nodes.js';
export * from './engine/index.js';
export { ELEMENT_TERM, LINK_STRIDE, POSITION_STRIDE } from './elements/element-writing.js';
