// What is public is kept. After adding to it, write the snapshots again with `npx vitest run public-api --update`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/locations.js';
import { buildPackage, outputOf } from '../support/programs.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as {
  exports: Record<string, string | { types: string }>;
  bin: Record<string, string>;
};
const snapshot = (name: string): string => join(ROOT, 'test', 'fixtures', name);

beforeAll(buildPackage, 600_000);

/** Each entry's names, and then every declaration that they reach, exported or not, without comments. */
function declarations(): string {
  const entries = Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === 'string' ? [] : { name: join('xapling', path), file: join(ROOT, target.types) },
  );
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, types: [], skipLibCheck: true },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const reached = new Map<ts.Node, string>();
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reach(resolve(symbol));
    node.forEachChild(visit);
  };
  const reach = (symbol: ts.Symbol): void => {
    for (const declaration of symbol.declarations ?? []) {
      const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const file = node.getSourceFile();
      if (node.parent !== file || !file.fileName.startsWith(join(ROOT, 'dist')) || reached.has(node)) continue;
      const text = printer.printNode(ts.EmitHint.Unspecified, node, file);
      reached.set(
        node,
        `${symbol.name}\0${text.replace(/^ +#private;\n|^(export )?(declare )?|import\("[^"]*"\)\./gm, '')}`,
      );
      node.forEachChild(visit);
    }
  };

  const lists = entries.map(({ name, file }) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
    exported.map(resolve).forEach(reach);
    return `# ${name}\n\n${exported
      .map((symbol) => symbol.name)
      .sort()
      .join('\n')}\n`;
  });
  // Overloads stay in their order, which matters.
  const nameOf = (entry: string): string => entry.split('\0')[0];
  const sorted = [...reached.values()].sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
  return [...lists, '# Declarations\n', ...sorted.map((entry) => entry.split('\0')[1]), ''].join('\n');
}

/** Each command's usage line and flags, from its help. */
async function flags(command: readonly string[] = []): Promise<string> {
  const help = await outputOf(process.execPath, [join(ROOT, manifest.bin.xapling), ...command, '--help']);
  const own = help.match(/^Usage: .*|^ {2}-\S+( \S+)*/gm) ?? [];
  const listed = command.length > 0 ? '' : (/^Commands:\n(.+\n)+/m.exec(help)?.[0] ?? '');
  const names = (listed.match(/(?<=^ {2})[a-z-]+/gm) ?? []).filter((name) => name !== 'help');
  return [`${own.join('\n')}\n`, ...(await Promise.all(names.map((name) => flags([name]))))].join('\n');
}

test("every entry's declarations are those of the snapshot", async () => {
  await expect(declarations()).toMatchFileSnapshot(snapshot('public-api.txt'));
});

test("the command's flags are those of the snapshot", async () => {
  await expect(await flags()).toMatchFileSnapshot(snapshot('command-flags.txt'));
});
