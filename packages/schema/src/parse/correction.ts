import type { CorrectableSpan } from '../text/index.js';
import { ContextNames, type ParseContext } from './context.js';
import { lex } from './lexer.js';
import { findSynonyms } from './synonym-match.js';
import { overlook, type Leaf } from './syntax.js';

/** The stretches that hold words. It leaves out the syntax, the values of filters, macros, patterns, and words that have stored synonyms. */
export function correctableSpans(text: string, context: ParseContext): CorrectableSpan[] {
  const { fieldNames, shared, own, thesaurus } = context;
  const tokens = lex(text, new ContextNames(context), overlook);
  const leaves: Leaf[] = [];
  tokens.forEach((token, i) => token.kind === 'leaf' && (leaves[i] = token));
  const spans: CorrectableSpan[] = [];
  for (let i = 0; i < leaves.length; i++) {
    const leaf = leaves[i];
    if (!leaf || leaf.range || own?.find(leaf) || shared?.macros.find(leaf)) continue;
    const scope = leaf.name === undefined ? context.scope : fieldNames?.target(leaf.name)?.scope;
    if (!scope || (leaf.suffix !== '' && !(leaf.quoted && leaf.suffix[0] === '~'))) continue;
    const synonyms = thesaurus && !leaf.quoted && findSynonyms(thesaurus, scope, leaves, i);
    if (synonyms) i += synonyms.length - 1;
    else spans.push({ start: leaf.textStart, end: leaf.end - leaf.suffix.length, scope });
  }
  return spans;
}
