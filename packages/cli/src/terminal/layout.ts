const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/gu;
// eslint-disable-next-line no-control-regex -- colour codes take no room
const UNSEEN = /\x1b\[\d+m|[\p{M}\p{Cf}]/gu;

/** How many columns of a terminal a text takes. */
function widthOf(text: string): number {
  return [...text.replace(UNSEEN, '').replace(WIDE, '..')].length;
}

/** Breaks text at spaces into lines of at most `width` columns, each of which starts with `indent`. */
export function wrapped(text: string, width: number, indent = ''): string {
  const lines: string[] = [];
  let used = Infinity;
  for (const word of text.split(' ').filter(Boolean)) {
    const size = widthOf(word);
    if (lines.length > 0 && used + 1 + size <= width) {
      lines[lines.length - 1] += ` ${word}`;
      used += 1 + size;
    } else {
      lines.push(indent + word);
      used = indent.length + size;
    }
  }
  return lines.join('\n');
}

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column. */
export function table(rows: readonly (readonly string[])[], alignment: string, indent = ''): string {
  const widths = [...alignment].map((_, i) => rows.reduce((most, row) => Math.max(most, widthOf(row[i] ?? '')), 0));
  const pad = (cell: string, i: number): string => {
    const space = ' '.repeat(widths[i] - widthOf(cell));
    return alignment[i] === 'r' ? space + cell : cell + space;
  };
  return rows.map((row) => (indent + row.map(pad).join('  ')).trimEnd()).join('\n');
}
