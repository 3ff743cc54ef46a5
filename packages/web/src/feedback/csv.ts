import type { Session } from './session.js';

/** Without it, Excel reads the file in the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_PLAIN = /^(?:\P{L}|(?:true|false)$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*[\s./-]*\d)/iu;

/** A spreadsheet that splits at semicolons or tabs pays no heed to our quotes, so a cell can also begin here. */
const INNER_FORMULA = /([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

function cell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const text = (NOT_PLAIN.test(value) ? "'" : '') + value.replace(INNER_FORMULA, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

/** One line for each result that was shown, and one for each search that found nothing. */
export async function* csvLines(sessions: AsyncIterable<Session> | Iterable<Session>): AsyncIterableIterator<string> {
  yield `${BYTE_ORDER_MARK}query_id,time,scope,query,rank,id,clicks\r\n`;
  for await (const { queryId, time, scope, text, results } of sessions) {
    const search = [cell(queryId), time.toISOString(), cell(scope), cell(text)].join(',');
    if (results.length === 0) yield `${search},,,\r\n`;
    for (const { rank, id, clicks } of results) yield `${search},${rank},${cell(id)},${clicks}\r\n`;
  }
}
