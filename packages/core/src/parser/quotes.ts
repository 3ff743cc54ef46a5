const STRAIGHT = 34;

/** How a quoted stretch of a query string ends. */
export interface Quoting {
  /** Whether a character other than `"` is a quotation mark. */
  readonly isCurly: (code: number) => boolean;
  /** Whether `""` inside stands for a quotation mark, and so closes nothing. */
  readonly doubled: boolean;
  /** The offset of the string's last `"`, if curly marks between two straight ones are part of the text. */
  readonly lastStraight?: number | undefined;
}

/** The offset of the mark that closes the quote at `open`, or the text's length if none does. */
export function closingQuote(text: string, open: number, { isCurly, doubled, lastStraight = -1 }: Quoting): number {
  const curlyFrom = text.charCodeAt(open) === STRAIGHT ? lastStraight : -1;
  for (let at = open + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === STRAIGHT && doubled && text.charCodeAt(at + 1) === STRAIGHT) at++;
    else if (code === STRAIGHT || (at > curlyFrom && isCurly(code))) return at;
  }
  return text.length;
}
