import { Option, type Command } from 'commander';
import { repeated } from './option-values.js';

/** Adds the flags that say which index to work on, and how to answer. */
export function withTarget(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--db <target>',
        'a SQLite file or a postgres:// URL; repeat it for shards (or set XAPLING_DB)',
      ).argParser(repeated),
    )
    .option('--name <index>', 'which index, if the database holds several')
    .option('--json', 'answer in JSON');
}

/** Adds example command lines to the end of the help. */
export function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`);
}
