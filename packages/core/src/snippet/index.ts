export type { HighlightOptions, MatchOptions, MatchSpan, SnippetOptions, TextPart } from './options.js';
export { highlight, highlightParts, matchSpans, snippet, snippetParts } from './snippet.js';
