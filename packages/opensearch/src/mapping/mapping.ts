import { NO_WORD, SAME_POSITION } from './encoding.js';
import { ID, ORDER, type Fields, type SlotField, type TermField } from './fields.js';

/** The positions that the server leaves between two strings of one field. */
export const POSITION_GAP = 100;
/** The most hits in one answer. */
export const WINDOW = 10_000;
/** The most characters in a regular expression, and the most terms in one list. */
export const [LONGEST_PATTERN, LONGEST_LIST] = [200_000, 1_000_000];

/** The settings of every concrete index, apart from its shards and replicas. */
export function indexSettings(): Record<string, unknown> {
  return {
    // The same formula as our default weighting, IneB2.
    similarity: { default: { type: 'DFR', basic_model: 'ine', after_effect: 'b', normalization: 'h2' } },
    // Text arrives already cut by our own rules, so the server only has to part it again.
    analysis: {
      tokenizer: { spaces: { type: 'whitespace', max_token_length: 32_000 } },
      filter: {
        gaps: { type: 'stop', stopwords: [NO_WORD] },
        stacked: { type: 'pattern_capture', preserve_original: false, patterns: [`([^${SAME_POSITION}]+)`] },
      },
      analyzer: {
        plain: { tokenizer: 'spaces' },
        placed: { tokenizer: 'spaces', filter: ['gaps', 'stacked'] },
      },
    },
    max_inner_result_window: WINDOW,
    max_regex_length: LONGEST_PATTERN,
    max_terms_count: LONGEST_LIST,
    mapping: { total_fields: { limit: 20_000 }, nested_fields: { limit: 1000 }, nested_objects: { limit: 1_000_000 } },
  };
}

const PLACED = { type: 'text', analyzer: 'placed', search_analyzer: 'plain', position_increment_gap: POSITION_GAP };
const TERM_TYPES = {
  words: PLACED,
  pieces: PLACED,
  stems: { type: 'text', analyzer: 'plain', index_options: 'freqs' },
  labels: { type: 'keyword', doc_values: false },
};
const KEY = { type: 'keyword', index: false };
const UNREAD = { type: 'object', enabled: false };

function propertiesOf(fields: Fields, terms: Iterable<TermField>, slots: Iterable<SlotField>): Record<string, object> {
  const properties: Record<string, object> = { [ID]: KEY };
  for (const { name, holds } of terms) properties[name] = TERM_TYPES[holds];
  for (const { name, holds, points } of slots) {
    properties[name] = { type: holds === 'strings' ? 'keyword' : 'double' };
    if (holds === 'places') properties[points] = { type: 'geo_point' };
  }
  for (const { collapses, group } of fields.slots.values()) if (collapses) properties[group] = { type: 'keyword' };
  return properties;
}

/** The strict mapping for some fields. Sent to an index that has others, it adds these to them. */
export function mappingOf(fields: Fields): object {
  const properties = propertiesOf(fields, fields.terms.values(), fields.slots.values());
  for (const { path, terms, slots } of fields.scopes.values())
    properties[path] = { type: 'nested', properties: propertiesOf(fields, terms, slots) };
  return { dynamic: 'strict', properties: { ...properties, [ORDER]: { type: 'long' }, stored: UNREAD, links: UNREAD } };
}
