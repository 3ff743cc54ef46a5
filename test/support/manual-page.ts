import ts from 'typescript';

/** A Markdown page split into code and prose. Each has the other's lines blanked, so line numbers are the page's. */
export function splitPage(markdown: string): { code: string; prose: string } {
  const code: string[] = [];
  const prose: string[] = [];
  let open: { fence: string; language: string } | undefined;
  for (const line of markdown.split(/\r?\n/)) {
    const [, fence, language] = /^\s*(`{3,})\s*(\w*)[^`]*$/.exec(line) ?? [];
    const closes = open && fence?.startsWith(open.fence) && !language;
    code.push(open && !closes && ['ts', 'typescript'].includes(open.language) ? line : '');
    prose.push(open || fence ? '' : line);
    if (closes) open = undefined;
    else if (fence) open ??= { fence, language };
  }
  return { code: code.join('\n'), prose: prose.join('\n') };
}

/** Appended to a page, so that it moves no line. White space is ignored, because Node wraps long values. */
const CHECKS = `
import { format as format$ } from 'node:util';
function log$(line: number): (...values: unknown[]) => void {
  return (...values) => void (printed$[line] ??= []).push(format$(...values));
}
process.once('exit', () => {
  const plain = (text: string) => text.replace(/\\s+/g, ' ').trim();
  for (const [line, expected] of expected$) {
    const actual = printed$[line] && plain(printed$[line].join(' '));
    if (actual === plain(expected)) continue;
    console.error(\`Line \${line} should print \${expected}\\nbut \${actual === undefined ? 'never ran' : \`printed \${actual}\`}\`);
    process.exitCode = 1;
  }
});`;

/**
 * Turns a page's code into a module that fails unless each `console.log(x); // => text` prints its text. A call that
 * runs several times must print the text in all.
 */
export function withOutputChecks(code: string): string {
  const source = ts.createSourceFile('page.ts', code, ts.ScriptTarget.Latest, true);
  const lineAt = (offset: number): number => source.getLineAndCharacterOfPosition(offset).line + 1;
  const unclaimed = new Set([...code.matchAll(/\/\/ =>/g)].map(({ index }) => lineAt(index)));
  const checks: { start: number; line: number; text: string }[] = [];
  (function visit(node: ts.Node): void {
    const comment = ts.isExpressionStatement(node) && /^(\s*)\/\/ =>(.*)/.exec(code.slice(node.end));
    if (comment && node.getText().startsWith('console.log(')) {
      const line = lineAt(node.end + comment[1].length);
      unclaimed.delete(line);
      checks.push({ start: node.getStart(), line, text: comment[2].trim() });
    }
    node.forEachChild(visit);
  })(source);
  if (unclaimed.size > 0) throw new Error(`The "// =>" on line ${[...unclaimed]} follows no console.log statement.`);

  for (const { start, line } of checks.toSorted((a, b) => b.start - a.start)) {
    code = `${code.slice(0, start)}log$(${line})${code.slice(start + 'console.log'.length)}`;
  }
  const expected = JSON.stringify(checks.map(({ line, text }) => [line, text]));
  return `const printed$: string[][] = [], expected$: [number, string][] = ${expected}; ${code}${CHECKS}`;
}

/** The targets of a page's links and images, apart from those that name a scheme. */
export function relativeLinks(markdown: string): string[] {
  const prose = splitPage(markdown).prose.replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]^]+\]:\s*(\S+)|\b(?:src|href)="([^"]+)"/gm)]
    .map((match) => match[1] ?? match[2] ?? match[3])
    .filter((target) => !/^[a-z]+:/i.test(target));
}

/** The anchors that GitHub gives a page's headings. */
export function anchors(markdown: string): string[] {
  const seen = new Map<string, number>();
  return [...splitPage(markdown).prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const slug = heading
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const repeats = seen.get(slug) ?? 0;
    seen.set(slug, repeats + 1);
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}
