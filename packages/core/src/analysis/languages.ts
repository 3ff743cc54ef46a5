/** What is known of a language, and which package has it. */
export interface Language {
  /** The English name in lower case, as Snowball spells it. */
  readonly name: string;
  /**
   * The package with its stemmer: `wasm` is multilingual-stemmer, the fastest; `script` is snowball-stemmers; `orama`
   * is @orama/stemmers. With `none`, words are left as they are: they do not inflect, or there is no good stemmer.
   */
  readonly stemmer: 'wasm' | 'script' | 'orama' | 'none';
  /** The list's name in the stopword package, which is mostly the ISO 639-3 code. */
  readonly stopList?: string;
}

const TABLE: readonly (readonly [codes: string, name: string, stemmer: Language['stemmer'], stopList?: string])[] = [
  ['ar', 'arabic', 'wasm', 'ara'],
  ['hy', 'armenian', 'script', 'hye'],
  ['eu', 'basque', 'script', 'eus'],
  ['bn', 'bengali', 'none', 'ben'],
  ['bg', 'bulgarian', 'none', 'bul'],
  ['ca', 'catalan', 'script', 'cat'],
  ['zh', 'chinese', 'none', 'zho'],
  ['hr', 'croatian', 'none', 'hrv'],
  ['cs', 'czech', 'script', 'ces'],
  ['da', 'danish', 'wasm', 'dan'],
  ['nl', 'dutch', 'wasm', 'nld'],
  ['en', 'english', 'wasm', 'eng'],
  ['et', 'estonian', 'none', 'est'],
  ['fi', 'finnish', 'wasm', 'fin'],
  ['fr', 'french', 'wasm', 'fra'],
  ['de', 'german', 'wasm', 'deu'],
  ['el', 'greek', 'wasm', 'ell'],
  ['he', 'hebrew', 'none', 'heb'],
  ['hi', 'hindi', 'orama', 'hin'],
  ['hu', 'hungarian', 'wasm', 'hun'],
  ['id', 'indonesian', 'orama', 'ind'],
  ['ga', 'irish', 'script', 'gle'],
  ['it', 'italian', 'wasm', 'ita'],
  ['ja', 'japanese', 'none', 'jpn'],
  ['ko', 'korean', 'none', 'kor'],
  ['lv', 'latvian', 'none', 'lav'],
  ['lt', 'lithuanian', 'orama', 'lit'],
  ['ms', 'malay', 'none', 'msa'],
  ['ne', 'nepali', 'orama'],
  ['no nb nn', 'norwegian', 'script', 'nob'],
  ['fa', 'persian', 'none', 'fas'],
  ['pl', 'polish', 'none', 'pol'],
  ['porter', 'porter', 'script', 'eng'],
  ['pt', 'portuguese', 'wasm', 'por'],
  ['ro', 'romanian', 'wasm', 'ron'],
  ['romanian2', 'romanian2', 'wasm', 'ron'],
  ['ru', 'russian', 'wasm', 'rus'],
  ['sr', 'serbian', 'orama'],
  ['sk', 'slovak', 'none', 'slk'],
  ['sl', 'slovene', 'script', 'slv'],
  ['es', 'spanish', 'wasm', 'spa'],
  ['sv', 'swedish', 'wasm', 'swe'],
  ['sw', 'swahili', 'none', 'swa'],
  ['tl fil', 'tagalog', 'none', 'tgl'],
  ['ta', 'tamil', 'wasm'],
  ['th', 'thai', 'none', 'tha'],
  ['tr', 'turkish', 'wasm', 'tur'],
  ['uk', 'ukrainian', 'orama', 'ukr'],
  ['ur', 'urdu', 'none', 'urd'],
  ['vi', 'vietnamese', 'none', 'vie'],
  ['none', 'none', 'none'],
];

export const LANGUAGES: readonly Language[] = TABLE.map(([, name, stemmer, stopList]) => ({ name, stemmer, stopList }));

const BY_KEY = new Map(
  TABLE.flatMap(([codes, name], i) => [name, ...codes.split(' ')].map((key) => [key, LANGUAGES[i]] as const)),
);

/** Finds a language by name, two-letter code or a tag such as `en-GB`, in any case. */
export function findLanguage(key: unknown, { tags = true } = {}): Language | undefined {
  if (typeof key !== 'string') return undefined;
  return BY_KEY.get(tags ? key.toLowerCase().split(/[-_]/)[0] : key.toLowerCase());
}
