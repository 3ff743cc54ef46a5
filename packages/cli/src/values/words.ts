const TRUE = ['true', 'yes', 'y', 't', 'on', 'wahr', 'ja', 'vrai', 'oui', 'verdadero', 'sí', 'vero', 'waar', 'sant'];
const FALSE = ['false', 'no', 'n', 'f', 'off', 'falsch', 'nein', 'faux', 'non', 'falso', 'onwaar', 'nee', 'falskt'];
const BOOLEANS = new Map([
  ...TRUE.map((word) => [word, true] as const),
  ...FALSE.map((word) => [word, false] as const),
]);
const PLACEHOLDER =
  /^(?:n\/?a|n\.a\.|nan|nat|null|none|nil|0000-00-00(?: 00:00:00)?|\\N|[-–—?]|--|#N\/A|#(?:DIV\/0|VALUE|REF|NUM|NULL)!|#NAME\?)$/i;

/** Reads a word for true or false, in any case, as spreadsheets in several languages write it. */
export function readBoolean(text: string): boolean | undefined {
  return text.length > 9 ? undefined : BOOLEANS.get(text.toLowerCase());
}

/** Whether a text stands for no value among numbers, dates or booleans. Among other text it is itself. */
export function isPlaceholder(text: string): boolean {
  return text.length < 20 && PLACEHOLDER.test(text);
}
