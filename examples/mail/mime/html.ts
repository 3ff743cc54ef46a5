import { Parser } from 'htmlparser2';

const UNSEEN = new Set(['script', 'style']);
/** These may stand inside a word. Any other tag ends one. */
const INLINE = new Set(['a', 'b', 'big', 'em', 'font', 'i', 'small', 'span', 'strong', 'u', 'wbr']);

/** The words that a reader of some HTML would see. */
export function htmlText(html: string): string {
  let text = '';
  let isSeen = true;
  new Parser({
    onopentagname(name): void {
      isSeen = !UNSEEN.has(name);
      if (!INLINE.has(name)) text += ' ';
    },
    onclosetag(name): void {
      isSeen = true;
      if (!INLINE.has(name)) text += ' ';
    },
    ontext(part): void {
      if (isSeen) text += part;
    },
  }).end(html);
  return text;
}
