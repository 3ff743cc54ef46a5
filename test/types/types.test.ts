import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/requirements.js';

const usage = join(import.meta.dirname, 'usage.ts');
const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent({ ...config, files: [usage] }, ts.sys, ROOT);

// Parsing is most of the work, and is the same for both styles.
const host = ts.createCompilerHost(options);
const parse = host.getSourceFile;
const parsed = new Map<string, ts.SourceFile | undefined>();
host.getSourceFile = (name, ...rest) => {
  if (name === usage || !parsed.has(name)) parsed.set(name, parse(name, ...rest));
  return parsed.get(name);
};

it.each([
  ['legacy', { experimentalDecorators: true }],
  ['standard', {}],
])('compiles right uses, and no wrong name or type, with %s decorators', (_, style) => {
  const program = ts.createProgram([usage], { ...options, ...style, noEmit: true }, host);
  const file = program.getSourceFile(usage)!;
  const problems = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start = 0, messageText }) =>
      `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
  expect(problems).toEqual([]);
});
