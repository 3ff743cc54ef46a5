/** What is known of a language, and which package has it. */
export interface Language {
  /** The English name in lower case, as Snowball spells it. */
  readonly name: string;
  /** `wasm` is multilingual-stemmer, the faster; `script` is snowball-stemmers; `needless` is for uninflected words. */
  readonly stemmer?: 'wasm' | 'script' | 'needless';
  /** The list's name in the stopword package, which is mostly the ISO 639-3 code. */
  readonly stopList?: string;
}

const TABLE: readonly (readonly [codes: string, name: string, stemmer?: Language['stemmer'], stopList?: string])[] = [
  ['ar', 'arabic', 'wasm', 'ara'],
  ['hy', 'armenian', 'script', 'hye'],
  ['eu', 'basque', 'script', 'eus'],
  ['bn', 'bengali', undefined, 'ben'],
  ['bg', 'bulgarian', undefined, 'bul'],
  ['ca', 'catalan', 'script', 'cat'],
  ['zh', 'chinese', 'needless', 'zho'],
  ['hr', 'croatian', undefined, 'hrv'],
  ['cs', 'czech', 'script', 'ces'],
  ['da', 'danish', 'wasm', 'dan'],
  ['nl', 'dutch', 'wasm', 'nld'],
  ['en', 'english', 'wasm', 'eng'],
  ['et', 'estonian', undefined, 'est'],
  ['fi', 'finnish', 'wasm', 'fin'],
  ['fr', 'french', 'wasm', 'fra'],
  ['de', 'german', 'wasm', 'deu'],
  ['el', 'greek', 'wasm', 'ell'],
  ['he', 'hebrew', undefined, 'heb'],
  ['hi', 'hindi', undefined, 'hin'],
  ['hu', 'hungarian', 'wasm', 'hun'],
  ['id', 'indonesian', undefined, 'ind'],
  ['ga', 'irish', 'script', 'gle'],
  ['it', 'italian', 'wasm', 'ita'],
  ['ja', 'japanese', 'needless', 'jpn'],
  ['ko', 'korean', 'needless', 'kor'],
  ['lv', 'latvian', undefined, 'lav'],
  ['lt', 'lithuanian', undefined, 'lit'],
  ['no nb nn', 'norwegian', 'script', 'nob'],
  ['fa', 'persian', undefined, 'fas'],
  ['pl', 'polish', undefined, 'pol'],
  ['porter', 'porter', 'script', 'eng'],
  ['pt', 'portuguese', 'wasm', 'por'],
  ['ro', 'romanian', 'wasm', 'ron'],
  ['ru', 'russian', 'wasm', 'rus'],
  ['sk', 'slovak', undefined, 'slk'],
  ['sl', 'slovene', 'script', 'slv'],
  ['es', 'spanish', 'wasm', 'spa'],
  ['sv', 'swedish', 'wasm', 'swe'],
  ['ta', 'tamil', 'wasm'],
  ['th', 'thai', 'needless', 'tha'],
  ['tr', 'turkish', 'wasm', 'tur'],
  ['uk', 'ukrainian', undefined, 'ukr'],
  ['vi', 'vietnamese', 'needless', 'vie'],
  ['none', 'none', 'needless'],
];

export const LANGUAGES: readonly Language[] = TABLE.map(([, name, stemmer, stopList]) => ({ name, stemmer, stopList }));

const BY_KEY = new Map(
  TABLE.flatMap(([codes, name], i) => [name, ...codes.split(' ')].map((key) => [key, LANGUAGES[i]] as const)),
);

/** Finds a language by name, two-letter code or a tag such as `en-GB`, in any case. */
export function findLanguage(key: unknown): Language | undefined {
  return typeof key === 'string' ? BY_KEY.get(key.toLowerCase().split(/[-_]/)[0]) : undefined;
}
