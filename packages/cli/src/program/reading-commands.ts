import { InvalidArgumentError, Option, type Command } from 'commander';
import type { InspectOptions, InspectView } from '../commands/inspect.js';
import type { ResultOptions } from '../commands/search.js';
import { table } from '../terminal/layout.js';
import type { Terminal } from '../terminal/terminal.js';
import { names, pairs, wholeNumber } from './option-values.js';
import { withExamples, withTarget } from './subcommand.js';

function withQueryFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--forgiving',
        'search as a search box does: no syntax, and typos and extra words are forgiven',
      ).conflicts(['any', 'fuzzy', 'strict']),
    )
    .option('--any', 'match any of the words, not all')
    .option('--partial', 'take the last word as unfinished')
    .option('--fuzzy', 'forgive typing errors')
    .option('--strict', 'refuse bad syntax instead of searching its words');
}

function withResultFlags(command: Command): Command {
  return withTarget(command)
    .option('-n, --limit <count>', 'how many hits to show', wholeNumber(0), 10)
    .option('--offset <count>', 'how many hits to pass over', wholeNumber(0), 0)
    .option('--sort <field>', 'sort by a field, or by -field to descend; may be repeated', names)
    .option('--facet <field>', "count a field's values; may be repeated", names)
    .option('--facet-limit <count>', 'how many values of each facet to show', wholeNumber(1), 10)
    .option('--refine <field=value>', "keep a facet's value, or a range such as price=5..20; may be repeated", pairs)
    .option('--collapse <field>', 'keep only the best hit for each value of a field')
    .option('--select <a,b,c>', 'the fields to show', names)
    .option('--weighting <scheme>', 'such as "bm25 1 0 1 0.5 0.5"')
    .option('--explain', "show what makes up each hit's weight");
}

/** Declares `search` and `similar`. */
export function addSearchCommands(program: Command, terminal: Terminal): void {
  const search = withQueryFlags(withResultFlags(program.command('search')))
    .description('search an index')
    .argument(
      '[query...]',
      'words, "phrases", field:value, price:5..20, OR and -word; with none, every document matches',
    )
    .action(async (words: string[], options: ResultOptions) => {
      await (await import('../commands/search.js')).search(words, options, terminal);
    });
  withExamples(search, [
    'xapling search the last dargon --forgiving --db books.db',
    'xapling search dragon --db books.db --facet genre --sort -price',
    `xapling search 'dragon -author:"Ann Lee" price:5..20' --db books.db --json`,
    'xapling search --db books.db --refine genre=fantasy --facet author --limit 0',
  ]);

  const similar = withResultFlags(program.command('similar'))
    .description('find documents that are like others')
    .argument('<id...>', 'the ids of the documents')
    .option('--filter <query>', 'keep only documents that match a query')
    .action(async (ids: string[], options: ResultOptions) => {
      await (await import('../commands/search.js')).similar(ids, options, terminal);
    });
  withExamples(similar, [
    'xapling similar 0141439513 --db books.db',
    'xapling similar 7 12 --db books.db --filter genre:fantasy',
  ]);
}

const VIEWS = {
  summary: ['', 'the statistics and the fields'],
  schema: ['', 'the schema, as JSON to edit and pass to index'],
  statistics: ['', 'the numbers of documents, segments and bytes'],
  terms: ['[start]', 'the most frequent terms, or those that begin so'],
  query: ['<query>', 'the tree that a query is parsed into'],
  document: ['<id>', 'a stored document, and with --json its terms'],
} satisfies Record<InspectView, [argument: string, description: string]>;

function viewNamed(text: string): string {
  const name = text === 'stats' ? 'statistics' : text;
  if (Object.hasOwn(VIEWS, name)) return name;
  throw new InvalidArgumentError(`The views are: ${Object.keys(VIEWS).join(', ')}.`);
}

/** Declares `inspect`. */
export function addInspectCommand(program: Command, terminal: Terminal): void {
  const views = Object.entries(VIEWS).map(([name, [argument, description]]) => [`${name} ${argument}`, description]);
  const inspect = withTarget(program.command('inspect'))
    .description('show a schema, statistics, terms or a query tree')
    .argument('[view]', 'one of the views below', viewNamed, 'summary')
    .argument('[words...]', 'what the view takes')
    .optionsGroup('For terms:')
    .option('--field <field>', 'only terms of this field; may be repeated', names)
    .option('-n, --limit <count>', 'how many terms to show', wholeNumber(1), 20)
    .optionsGroup('For a query:');
  withQueryFlags(inspect)
    .addHelpText('after', `\nViews:\n${table(views, 'll', '  ')}`)
    .action(async (view: InspectView, words: string[], options: InspectOptions) => {
      const [argument] = VIEWS[view];
      const fits =
        words.length === 0 ? !argument.startsWith('<') : view === 'query' || (words.length === 1 && argument !== '');
      if (!fits) inspect.error(`error: "inspect ${view}" takes ${argument || 'no more arguments'}.`);
      await (await import('../commands/inspect.js')).inspect(view, words, options, terminal);
    });
  withExamples(inspect, [
    'xapling inspect --db books.db',
    'xapling inspect schema --db books.db > schema.json',
    'xapling inspect terms drag --field title --db books.db',
    "xapling inspect query 'dragon OR wyvern price:..20' --db books.db",
  ]);
}
