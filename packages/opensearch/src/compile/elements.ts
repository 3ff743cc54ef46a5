// Conditions that one element of a scope must meet. The server's nested query sees only the element's own fields, while
// ours may also name the document's. Such a condition is split into cases, by what is true of the document.
import { QueryLimitError } from 'xapling/core';
import { ALL, allOf, anyOf, NONE, type Bool, type Clause } from './clauses.js';

/** What an element has to match in the documents that match `document`. No document is in two cases. */
export interface ElementCase {
  readonly document: Clause;
  readonly element: Clause;
}

const MOST_CASES = 64;

/** The field that a leaf reads. Every leaf that can be about an element is of one of these shapes. */
function fieldOf(leaf: Clause): string | undefined {
  const [type, body] = Object.entries(leaf)[0] as [string, Record<string, unknown>];
  if (type === 'script') return (body.script as { params: { field: string } }).params.field;
  if (type === 'span_near' || type === 'span_or') return fieldOf((body.clauses as Clause[])[0]);
  if (type === 'exists') return body.field as string;
  return Object.keys(body).find((key) => key.includes('.'));
}

function operandsOf(clause: Clause): Clause[] | undefined {
  const bool = clause.bool as Bool | undefined;
  return bool && [...(bool.filter ?? []), ...(bool.should ?? []), ...(bool.must_not ?? [])];
}

function readsElement(clause: Clause, path: string): boolean {
  return (
    operandsOf(clause)?.some((operand) => readsElement(operand, path)) ??
    fieldOf(clause)?.startsWith(`${path}.`) ??
    false
  );
}

/** The first largest part of a clause that is about the document alone. */
function aboutDocument(clause: Clause, path: string): Clause | undefined {
  if (clause === ALL || clause === NONE) return undefined;
  if (!readsElement(clause, path)) return clause;
  for (const operand of operandsOf(clause) ?? []) {
    const found = aboutDocument(operand, path);
    if (found) return found;
  }
  return undefined;
}

function assuming(clause: Clause, part: Clause, truth: Clause): Clause {
  if (clause === part) return truth;
  const bool = clause.bool as Bool | undefined;
  if (!bool) return clause;
  const each = (operands: readonly Clause[] = []): Clause[] =>
    operands.map((operand) => assuming(operand, part, truth));
  return bool.should ? anyOf(each(bool.should)) : allOf(each(bool.filter), each(bool.must_not));
}

/** Splits a clause made by `allOf` and `anyOf`, in which the fields of elements start with `path`. */
export function casesOf(clause: Clause, path: string): ElementCase[] {
  const cases: ElementCase[] = [];
  const split = (document: Clause, element: Clause): void => {
    const part = aboutDocument(element, path);
    if (part) {
      split(allOf([document, part]), assuming(element, part, ALL));
      split(allOf([document], [part]), assuming(element, part, NONE));
    } else if (element !== NONE && cases.push({ document, element }) > MOST_CASES) {
      throw new QueryLimitError(
        'A nested query has too many parts that either an element or its document may meet. Name the fields of its words.',
      );
    }
  };
  split(ALL, clause);
  return cases;
}

/** Matches the documents of a case that have such an element. */
export function caseMatches({ document, element }: ElementCase, path: string, more?: object): Clause {
  return allOf([document, { nested: { path, query: element, score_mode: 'none', ignore_unmapped: true, ...more } }]);
}
