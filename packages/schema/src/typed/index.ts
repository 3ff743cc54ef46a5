// `queryText`: what a visitor types or pastes, read into the engine's `text` query. This folder decides what the words
// are and which forms each may have in a text. The engine chooses the reading, matches and ranks.
export { typedQuery, type TextQueryOptions } from './typed-query.js';
