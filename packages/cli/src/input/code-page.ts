import iconv from 'iconv-lite';

const WESTERN = ['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíóúüñºª', 'àáâãçéêíóôõúºª', 'àèéìíòóùúçï', 'æøåé', 'åäöéšž', 'µ'];

/** For each code page, the letters beyond ASCII of each language that is written in it. */
const ALPHABETS: Readonly<Record<string, readonly string[]>> = {
  'windows-1252': WESTERN,
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž', 'äöüß'],
  'windows-1254': ['çğıi̇öşüâîû'],
  'windows-1251': ['абвгдеёжзийклмнопрстуфхцчшщъыьэюя', 'абвгґдеєжзиіїйклмнопрстуфхцчшщьюя'],
  'windows-1253': ['αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋ'],
  macintosh: WESTERN,
  cp850: WESTERN,
};
const OFFERED = [...Object.keys(ALPHABETS), 'shift_jis', 'gbk', 'big5', 'euc-kr', 'koi8-r'];

/** Signs that stand beside words and numbers in any language, and so say nothing of the code page. */
const NEUTRAL = /[\u00a0\u00ad€…‘’“”•–—™«»°©®·§±×´№]|^[¿¡‚„]|(?<!\p{L})[£¥¢¼½¾](?!\p{L})|(?<=\d|\b[ck]?m)[²³]$/gu;
const WELL_CASED = /^(?:\p{Lu}+ß?\p{Lu}*|(?:\p{Lu}?[\p{Ll}ºª]+)+)$/u;
const VOWEL = /[аеёиоуыэюяіїєъαεηιουωάέήίόύώ]/;

function isWord(word: string, alphabets: readonly string[]): boolean {
  const lower = word.toLowerCase();
  const letters = lower.match(/\P{ASCII}/gu) ?? [];
  if (!WELL_CASED.test(word) || !alphabets.some((all) => letters.every((letter) => all.includes(letter)))) return false;
  if (/\p{sc=Latin}|µ/u.test(word)) return !/^\P{ASCII}{3,}$/u.test(word) && !/[\p{sc=Cyrl}\p{sc=Grek}]/u.test(word);
  return word.length < 3 ? !/\p{Ll}\p{Lu}/u.test(word) : VOWEL.test(lower) && !/\p{Ll}\p{Lu}/u.test(word);
}

/** The share of the words beyond ASCII that could be words of one of the languages. */
function plausibility(text: string, alphabets: readonly string[]): number {
  const words = text
    .split(' ')
    .flatMap((word) => word.replace(NEUTRAL, ' ').split(/[ \d@[-`{-~]+/))
    .filter((word) => /\P{ASCII}/u.test(word));
  return words.length === 0 ? 1 : words.filter((word) => isWord(word, alphabets)).length / words.length;
}

/**
 * The code page in which `words` spell words, or `undefined` if none or several do. Western European is by far
 * the most common, so it needs only to be as good as the others.
 */
export function guessCodePage(words: readonly Buffer[]): string | undefined {
  const [best, ...others] = Object.entries(ALPHABETS)
    .map(([name, alphabets]) => {
      const text = words.map((word) => iconv.decode(word, name)).join(' ');
      return { name, text, score: plausibility(text, alphabets) };
    })
    .sort((a, b) => b.score - a.score);
  const hasRival = others.some(({ text, score }) => text !== best.text && score > best.score - 0.1);
  // A word or two of Chinese or Korean can pass for another alphabet by chance.
  const isEnough = new Set(best.text.split(' ')).size >= 3 || best.text.length > 8;
  if (best.score >= 0.9) return best.name === 'windows-1252' || (isEnough && !hasRival) ? best.name : undefined;
  // Names and brands mix the letters of several languages.
  const western = words.map((word) => iconv.decode(word, 'windows-1252')).join(' ');
  return plausibility(western, [WESTERN.join('')]) >= 0.9 ? 'windows-1252' : undefined;
}

/** How a word reads in the common code pages, to let the user choose. */
export function readingsOf(word: Buffer): [encoding: string, text: string][] {
  return OFFERED.map((name): [string, string] => [name, iconv.decode(word, name)]).filter(
    ([, text], i, all) => !text.includes('\ufffd') && all.findIndex(([, other]) => other === text) === i,
  );
}
