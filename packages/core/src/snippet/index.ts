// Finds a query's matches in a text, and shows them as highlights and snippets.
export type { HighlightOptions, MatchOptions, MatchSpan, SnippetOptions, TextPart } from './options.js';
export { highlight, highlightParts, matchSpans, snippet, snippetParts } from './snippet.js';
