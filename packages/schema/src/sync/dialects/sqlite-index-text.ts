/** Strings, quoted names and comments, in which brackets and commas mean nothing, or any other single character. */
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*[\s\S]*?(?:\*\/|$)|[\s\S]/g;

/** The indexed expressions and the condition of a `create index` statement, which no pragma gives. */
export function readIndexText(statement: string): { terms: string[]; where: string | undefined } {
  const terms = [''];
  let depth = 0;
  let rest: string | undefined;
  for (const [found] of statement.matchAll(TOKEN)) {
    const token = /^(--|\/\*)/.test(found) ? ' ' : found;
    if (rest !== undefined) rest += token;
    else if (token === '(' && depth++ === 0) continue;
    else if (token === ')' && --depth === 0) rest = '';
    else if (token === ',' && depth === 1) terms.push('');
    else if (depth > 0) terms[terms.length - 1] += token;
  }
  return {
    terms: terms.map((term) => term.replace(/(?<=[\s)])(asc|desc)\s*$/i, '').trim()),
    where: /^\s*where\b([\s\S]*)/i.exec(rest ?? '')?.[1].trim(),
  };
}
