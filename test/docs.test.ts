import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { linkedProject } from './packaging/project.js';
import { ROOT } from './support/locations.js';
import { anchors, relativeLinks, splitPage, withOutputChecks } from './support/manual-page.js';
import { runProgram } from './support/programs.js';
import { temporaryFolder } from './support/temporary-folder.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

function pagesIn(folder: string): string[] {
  if (!existsSync(join(ROOT, folder))) return [];
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path.endsWith('.md') ? [path] : [];
    return /^(\.|node_modules$)/.test(entry.name) ? [] : pagesIn(path);
  });
}

const MANUAL = ['README.md', ...pagesIn('docs')];
const PROGRAMS = new Map(
  MANUAL.map((page) => [page, splitPage(read(page)).code] as const).filter(([, code]) => code.trim() !== ''),
);

/** Pages that are wrong on purpose, to show that the checks can fail. */
const FAULTY = new Map([
  ['wrong-type', "import { Searchable } from 'xapling';\nSearchable(1);"],
  ['wrong-output', 'console.log(1 + 1); // => 3'],
  ['never-run', 'for (const n of []) console.log(n); // => 1'],
]);

describe('the code in the manual', () => {
  let project: string;
  const moduleOf = (page: string, extension: string) => join(project, page.replaceAll(/\W/g, '-') + extension);
  const run = (page: string) => runProgram(process.execPath, [moduleOf(page, '.mjs')], { cwd: temporaryFolder() });
  let program: ts.Program;

  function compile(page: string): string[] {
    const source = program.getSourceFile(moduleOf(page, '.mts'))!;
    program.emit(source);
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((problem) => {
      const { line } = source.getLineAndCharacterOfPosition(problem.start ?? 0);
      return `${page}:${line + 1}: ${ts.flattenDiagnosticMessageText(problem.messageText, '\n')}`;
    });
  }

  // One program for every page, in a project that has the built package installed, as a reader's would.
  beforeAll(() => {
    project = linkedProject();
    const files = [...PROGRAMS, ...FAULTY].map(([page, code]) => {
      writeFileSync(moduleOf(page, '.mts'), withOutputChecks(code));
      return moduleOf(page, '.mts');
    });
    program = ts.createProgram(files, {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      strict: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [join(project, 'node_modules', '@types')],
    });
  }, 180_000);

  test.each([...PROGRAMS.keys()])('%s compiles, runs and prints what it says', async (page) => {
    expect(compile(page)).toEqual([]);
    const { code, stderr } = await run(page);
    expect(code, stderr).toBe(0);
  });

  test('a wrong type, a wrong output and a line that never runs are caught', async () => {
    expect(compile('wrong-type')).toEqual([expect.stringContaining('wrong-type:2:')]);
    expect([...compile('wrong-output'), ...compile('never-run')]).toEqual([]);
    expect(await run('wrong-output')).toMatchObject({ code: 1, stderr: 'Line 1 should print 3\nbut printed 2\n' });
    expect(await run('never-run')).toMatchObject({ code: 1, stderr: expect.stringContaining('never ran') });
  });
});

test("the README's first example is examples/quickstart", () => {
  expect(/^```ts\n([^]*?)^```$/m.exec(read('README.md'))?.[1]).toBe(read('examples/quickstart/main.ts'));
});

test.each([...MANUAL, 'CONTRIBUTING.md', 'SECURITY.md', ...pagesIn('bench'), ...pagesIn('examples')])(
  'the links in %s lead somewhere',
  (page) => {
    const broken = relativeLinks(read(page)).filter((link) => {
      const [file, anchor] = decodeURI(link).split('#');
      const target = file ? join(dirname(page), file) : page;
      if (!existsSync(join(ROOT, target))) return true;
      return anchor !== undefined && target.endsWith('.md') && !anchors(read(target)).includes(anchor);
    });
    expect(broken).toEqual([]);
  },
);

// The ORMs are not installed here, so these recipes cannot be compiled. `npm run test:stacks` runs their originals.
test('the recipes in docs/stacks.md are taken from the example applications', () => {
  const plain = (code: string) => code.replace(/,(?=\s*[}\])])|\s/g, '');
  const sources = ['nest-typeorm/src/books.service.ts', 'drizzle/src/shop.ts', 'prisma/src/shop.ts'];
  const examples = plain(sources.map((path) => read(join('examples', path))).join(''));
  const recipes = [...read('docs/stacks.md').matchAll(/^```js\n([^]*?)^```$/gm)].flatMap(([, code]) =>
    code.split('\n\n'),
  );
  expect(recipes.length).toBeGreaterThan(0);
  expect(recipes.filter((recipe) => !examples.includes(plain(recipe)))).toEqual([]);
});
