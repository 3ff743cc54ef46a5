import type { AnyFacet, FieldDefinition, Hit, Schema, SearchResults, TextPart } from 'xapling';
import { valueAt } from '../values/objects.js';
import { table, wrapped } from './layout.js';
import { counted, grouped, oneLine, valueText } from '../values/printable.js';
import type { Terminal } from './terminal.js';

/** Which fields make up the display of a hit. */
interface HitLayout {
  readonly heading: string | undefined;
  readonly passages: readonly string[];
  readonly details: readonly string[];
}

/** What the user chose to see. */
export interface Display {
  readonly select?: readonly string[];
  /** Fields that are shown before others, such as those sorted on. */
  readonly favoured: readonly string[];
  readonly explain?: boolean;
}

const MAX_DETAILS = 6;
const MAX_DETAIL_LENGTH = 50;

function weightOf({ INDEX_FREETEXT: text }: FieldDefinition): number {
  return (typeof text === 'object' ? text.weight : undefined) ?? 1;
}

function layoutOf({ id, fields }: Schema, { select, favoured }: Display): HitLayout {
  const stored = Object.entries(fields).filter(
    ([name, field]) => name !== id && field.store !== false && (select?.includes(name) ?? true),
  );
  const [heading, ...passages] = stored
    .filter(([, field]) => field.INDEX_FREETEXT && !field.FACET && !field.INDEX_EXACT)
    .sort(([, a], [, b]) => weightOf(b) - weightOf(a))
    .map(([name]) => name);
  const others = stored.map(([name]) => name).filter((name) => name !== heading && !passages.includes(name));
  const details = [...new Set([...favoured.filter((name) => others.includes(name)), ...others])];
  return { heading, passages, details: select ? details : details.slice(0, MAX_DETAILS) };
}

function marked(parts: readonly TextPart[], terminal: Terminal): string {
  // Each word has its own colour codes, so that a line may break between any two.
  const mark = (text: string): string => text.replace(/[^ ]+/g, (word) => terminal.style('match', word));
  return parts.map(({ text, match }) => (match ? mark(oneLine(text)) : oneLine(text))).join('');
}

function detail(name: string, value: unknown, terminal: Terminal): string[] {
  const characters = [...[value ?? []].flat().map(valueText).join(', ')];
  const text = characters.slice(0, MAX_DETAIL_LENGTH).join('') + (characters.length > MAX_DETAIL_LENGTH ? '…' : '');
  return text === '' ? [] : [`${terminal.style('dim', `${oneLine(name)}:`)} ${oneLine(text)}`];
}

function formatHit(hit: Hit, layout: HitLayout, digits: number, display: Display, terminal: Terminal): string {
  const { width } = terminal;
  const indent = ' '.repeat(digits + 2);
  const summary = (name: string): TextPart[] =>
    hit.summaryParts(name, { maxLength: name === layout.heading ? 120 : 200 });
  const title = layout.heading === undefined ? '' : terminal.style('bold', marked(summary(layout.heading), terminal));
  const more = hit.collapseCount > 0 ? terminal.style('dim', `(and ${grouped(hit.collapseCount)} more)`) : '';
  const head = wrapped(`${terminal.style('name', oneLine(`[${hit.id}]`))} ${title} ${more}`, width, indent);
  const passages = layout.passages.map(summary).filter((parts) => parts.some(({ text }) => text !== ''));
  const length = (parts: TextPart[]): number => parts.reduce((sum, { text }) => sum + text.length, 0);
  const best =
    passages.find((parts) => parts.some(({ match }) => match)) ?? passages.sort((a, b) => length(b) - length(a)).at(0);
  const details = layout.details.flatMap((name) => detail(name, valueAt(hit.entity, name), terminal));
  const parts = display.explain ? hit.explain().parts : [];
  return [
    `${String(hit.rank + 1).padStart(digits)}. ${head.slice(indent.length)}`,
    ...(display.select ? passages : best ? [best] : []).map((passage) =>
      wrapped(marked(passage, terminal), width, indent),
    ),
    wrapped(details.join(' · '), width, indent),
    wrapped(detail('missing', hit.missingWords, terminal).join(), width, indent),
    table(
      parts.map((part) => [part.weight.toFixed(3), oneLine(part.description)]),
      'rl',
      indent,
    ),
  ]
    .filter(Boolean)
    .join('\n');
}

function rangeText({ label, min, max, above, below }: NonNullable<AnyFacet['ranges']>[number]): string {
  const [low, high] = [min ?? above, max ?? below].map((end) => (end === undefined ? '' : valueText(end)));
  if (label !== undefined || low === high) return label ?? low;
  return `${above === undefined ? '' : 'over '}${low} to ${below === undefined ? '' : 'under '}${high}`.trim();
}

function formatFacet(name: string, { values, ranges, stats }: AnyFacet, terminal: Terminal): string {
  const listed = ranges?.map((range) => ({ ...range, value: rangeText(range) })) ?? values;
  const rows = listed.map(({ value, count, selected }) => [
    grouped(count),
    oneLine(valueText(value)) + (selected ? ' ✓' : ''),
  ]);
  const span = stats?.min === undefined ? '' : ` (${valueText(stats.min)} to ${valueText(stats.max)})`;
  return `${terminal.style('bold', oneLine(name))}${span}\n${table(rows, 'rl', '  ') || '  No values.'}`;
}

/** A page of results for people to read: the total, the hits, and the counts of any facets. */
export function formatResults(results: SearchResults, schema: Schema, display: Display, terminal: Terminal): string {
  const { hits, matchesEstimated: total } = results;
  const layout = layoutOf(schema, display);
  const last = (hits.at(-1)?.rank ?? 0) + 1;
  const page =
    hits.length > 0 && hits.length < total ? `, showing ${grouped(hits[0].rank + 1)} to ${grouped(last)}` : '';
  const dropped = results.relaxed ? ' No document has all the words, so some were left out.' : '';
  return [
    total === 0 ? 'No matches.' : `${counted(total, 'match', 'matches')}${page}.${dropped}`,
    ...hits.map((hit) => formatHit(hit, layout, String(last).length, display, terminal)),
    ...Object.entries(results.facets).map(([name, facet]) => formatFacet(name, facet as AnyFacet, terminal)),
  ].join('\n\n');
}
