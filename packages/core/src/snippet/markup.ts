import type { HighlightOptions, MatchSpan, TextPart } from './options.js';
import type { TextMatch } from './text-matcher.js';

const UNSAFE = /[&<>"']/;
const EVERY_UNSAFE = /[&<>"']/g;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function escapeHtml(text: string): string {
  return UNSAFE.test(text) ? text.replace(EVERY_UNSAFE, (character) => ENTITIES[character]) : text;
}

/** The spans of some matches in order, with those that touch or overlap made one. */
export function mergeSpans(matches: readonly TextMatch[]): MatchSpan[] {
  const spans: MatchSpan[] = [];
  for (const match of matches) for (const span of match.spans) spans.push(span);
  if (spans.some((span, i) => i > 0 && span.start < spans[i - 1].start)) spans.sort((a, b) => a.start - b.start);
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of spans) {
    const previous = merged.at(-1);
    if (previous && start <= previous.end) previous.end = Math.max(previous.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** Cuts a passage into matching and other parts, none of them empty. */
export function toParts(text: string, spans: readonly MatchSpan[], passage: MatchSpan): TextPart[] {
  const parts: TextPart[] = [];
  let at = passage.start;
  for (const span of spans) {
    const start = Math.max(span.start, at);
    const end = Math.min(span.end, passage.end);
    if (start >= end) continue;
    if (start > at) parts.push({ text: text.slice(at, start), match: false });
    parts.push({ text: text.slice(start, end), match: true });
    at = end;
  }
  if (at < passage.end) parts.push({ text: text.slice(at, passage.end), match: false });
  return parts;
}

export function toHtml(parts: readonly TextPart[], { before = '<b>', after = '</b>' }: HighlightOptions): string {
  let html = '';
  for (const { text, match } of parts) html += match ? before + escapeHtml(text) + after : escapeHtml(text);
  return html;
}
