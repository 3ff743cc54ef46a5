import { Option, type Command } from 'commander';
import type { CopyFlags } from '../commands/copy.js';
import type { ExportOptions } from '../commands/export.js';
import type { TargetOptions } from '../target.js';
import type { Terminal } from '../terminal/terminal.js';
import { names, nonEmpty, repeated, wholeNumber } from './option-values.js';
import { withExamples, withTarget } from './subcommand.js';

/** Declares `check`, `compact`, `export`, `restore` and `copy`. */
export function addUpkeepCommands(program: Command, terminal: Terminal): void {
  const check = withTarget(program.command('check'))
    .description('read a whole index and report any damage')
    .action(async (options: TargetOptions) => {
      await (await import('../commands/maintain.js')).check(options, terminal);
    });
  withExamples(check, ['xapling check --db books.db']);

  const compact = withTarget(program.command('compact'))
    .description('merge an index and drop its deleted documents')
    .option('--retention <seconds>', 'how long running readers can keep the old pages (default: 600)', wholeNumber(0))
    .action(async (options: TargetOptions) => {
      await (await import('../commands/maintain.js')).compact(options, terminal);
    });
  withExamples(compact, ['xapling compact --db books.db', 'xapling compact --db books.db --retention 0']);

  const formats = ['jsonl', 'json', 'csv', 'backup'];
  const exporting = withTarget(program.command('export'))
    .description('write out the documents, their changes, or a backup')
    .addOption(
      new Option('--format <format>', "the format; by default the output's extension, or jsonl").choices(formats),
    )
    .option('-o, --output <file>', 'the file, gzipped if it ends in .gz (default: standard output)', nonEmpty)
    .option('--since <revision>', 'only what was changed or deleted after a revision', wholeNumber(0))
    .addOption(new Option('--query <query>', 'only documents that match').conflicts('since'))
    .option('--select <a,b,c>', 'only these fields, and the id', names)
    .option('--bom', 'start CSV with a byte-order mark, by which Excel knows UTF-8')
    .action(async (options: ExportOptions) => {
      await (await import('../commands/export.js')).exportData(options, terminal);
    });
  withExamples(exporting, [
    'xapling export --db books.db > books.jsonl',
    'xapling export --db books.db --output books.csv --bom',
    'xapling export --db books.db --since 41',
    'xapling export --db books.db --format backup --output books.backup',
  ]);

  const restore = withTarget(program.command('restore'))
    .alias('import')
    .description('make an index from a backup')
    .argument('[file]', 'what "export --format backup" wrote, or - for standard input', '-')
    .option('--overwrite', 'replace an index of the same name')
    .action(async (file: string, options: TargetOptions) => {
      await (await import('../commands/maintain.js')).restore(file, options, terminal);
    });
  withExamples(restore, [
    'xapling restore books.backup --db copy.db',
    'xapling export --db books.db --format backup | xapling restore --db postgres://localhost/shop',
  ]);

  const copy = withTarget(program.command('copy'))
    .description('copy an index to OpenSearch, or to another database')
    .requiredOption('--to <target>', 'an opensearch+http:// or opensearch+https:// URL, or a database', repeated)
    .option('--overwrite', 'replace an index of the same name')
    .option('--shards <number>', 'how many shards the copy has on OpenSearch', wholeNumber(1, 1024))
    .option('--replicas <number>', 'how many further copies each shard has', wholeNumber(0, 1024))
    .action(async (options: CopyFlags) => {
      await (await import('../commands/copy.js')).copy(options, terminal);
    });
  withExamples(copy, ['xapling copy --db books.db --to opensearch+http://localhost:9200 --shards 3 --replicas 1']);
}
