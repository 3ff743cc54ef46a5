import { createRequire } from 'node:module';
import type * as HtmlParser from 'htmlparser2';

const require = createRequire(import.meta.url);

/** Elements that lie within a line, and so can lie within a word. Any other parts the words on its two sides. */
const INLINE = new Set(
  'a abbr b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q ruby s samp small span strike strong sub sup time tt u var wbr'.split(
    ' ',
  ),
);
/** Elements whose content a reader does not see as text. */
const UNSEEN = new Set(['script', 'style', 'template', 'noscript', 'iframe', 'svg', 'rt', 'rp']);
/** Elements that stand side by side, and so are parted by a space and not by a new line. */
const IN_A_ROW = new Set(['td', 'th', 'img', 'button', 'label', 'input', 'option']);

const MARKUP = /[<&]/;
const WHITE_SPACE = /[ \t\n\r\f]+/g;
const AROUND_BREAK = / ?\n[ \n]*| {2,}/g;

let library: typeof HtmlParser | undefined;

/** The text that a reader of some HTML sees: no tags, entities decoded, and one line for each block. */
export function htmlText(html: string): string {
  if (!MARKUP.test(html)) return html;
  library ??= require('htmlparser2') as typeof HtmlParser;
  let text = '';
  let unseen = 0;
  const edge = (name: string, depth: number): void => {
    if (UNSEEN.has(name)) unseen += depth;
    else if (!INLINE.has(name)) text += IN_A_ROW.has(name) ? ' ' : '\n';
  };
  new library.Parser({
    onopentagname: (name): void => edge(name, 1),
    onclosetag: (name): void => edge(name, -1),
    ontext(piece): void {
      if (unseen === 0) text += piece.replace(WHITE_SPACE, ' ');
    },
  }).end(html);
  return text.replace(AROUND_BREAK, (space) => (space.includes('\n') ? '\n' : ' ')).trim();
}
