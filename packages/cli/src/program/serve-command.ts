import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ServeOptions } from '../commands/serve.js';
import type { Terminal } from '../terminal/terminal.js';
import { names, nonEmpty, pairs, wholeNumber } from './option-values.js';
import { withExamples, withTarget } from './subcommand.js';

type Ranges = NonNullable<ServeOptions['ranges']>;

/** Gathers the fields of a part of the page. An empty value leaves the part out. */
function namesOrNone(text: string, earlier: string[] = []): string[] {
  return text === '' ? earlier : names(text, earlier);
}

/** Gathers `field=10,50`. */
function ranges(text: string, earlier: Ranges = []): Ranges {
  const [[field, list]] = pairs(text);
  const edges = list.split(',').map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  if (edges.every(Number.isFinite)) return [...earlier, [field, edges]];
  throw new InvalidArgumentError('Write it as a field and numbers, such as price=10,50.');
}

/** Declares `serve`. */
export function addServeCommand(program: Command, terminal: Terminal): void {
  const serve = withTarget(program.command('serve'))
    .description('serve a faceted search page for an index')
    .option('-p, --port <number>', 'the port (default: the first free one from 3000)', wholeNumber(0, 65535))
    .option('--host <address>', 'the address; 0.0.0.0 lets other machines in', nonEmpty, '127.0.0.1')
    .option('--fields <a,b,c>', 'the only fields to expose', names)
    .optionsGroup('The cards (what you leave out is guessed):')
    .option('--heading <field>', 'the field that heads each card')
    .option('--subheading <field>', 'the field under the heading')
    .option('--no-subheading', 'show no subheading')
    .option('--summary <field>', 'the field to show a snippet of')
    .option('--no-summary', 'show no snippet')
    .option('--picture <field>', 'the addresses of pictures, which load from their own hosts')
    .option('--no-pictures', 'show no pictures, so that nothing loads from another host')
    .option('--link <field>', "the address of a document's own page")
    .option('--no-link', 'show no link')
    .option('--price <field>', 'the field to show as a price')
    .option('--no-price', 'show nothing as a price')
    .option('--currency <code>', 'the currency of the prices, such as EUR')
    .option('--rating <field>', 'the number to show as stars')
    .option('--no-rating', 'show no stars')
    .option('--details <a,b,c>', 'the fields at the foot of each card', namesOrNone)
    .optionsGroup('The rest of the page:')
    .option('--title <text>', 'the title of the page')
    .addOption(new Option('--view <view>', 'how the cards are laid out').choices(['list', 'grid']))
    .option('--facets <a,b,c>', 'the fields that get a filter', namesOrNone)
    .option('--ranges <field=10,50>', "the edges of a number's menu of ranges; may be repeated", ranges)
    .option('--sorts <a,b,c>', 'the fields in the sort menu', namesOrNone)
    .option('--cloud <a,b,c>', 'the fields whose words make the tag cloud', namesOrNone)
    .option('--labels <field=text>', 'what to call a field; may be repeated', pairs)
    .option('--locale <tag>', "the page's language, such as de, which says how numbers are written")
    .option('--words <file>', "a JSON file that translates the page's own words", nonEmpty)
    .option('--path <path>', 'where the page is, such as /search')
    .action(async (options: ServeOptions) => {
      await (await import('../commands/serve.js')).serve(options, terminal);
    });
  withExamples(serve, [
    'xapling serve --db books.db',
    'xapling serve --db books.db --port 8080 --fields title,author,genre',
    'xapling serve --db shop.db --view grid --currency EUR --facets vendor,price --ranges price=10,50',
    'xapling serve --db shop.db --locale de --words german.json --labels vendor=Marke --no-pictures',
  ]);
}
