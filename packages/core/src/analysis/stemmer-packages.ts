import { createRequire } from 'node:module';
import type * as WasmStemmers from 'multilingual-stemmer';
import type { Language } from './languages.js';

interface WordStemmer {
  stem(word: string): string;
}

const require = createRequire(import.meta.url);

/** Each path is written out, so that a bundler can follow it. */
const ORAMA: Readonly<Record<string, () => unknown>> = {
  hindi: () => require('@orama/stemmers/indian'),
  indonesian: () => require('@orama/stemmers/indonesian'),
  lithuanian: () => require('@orama/stemmers/lithuanian'),
  nepali: () => require('@orama/stemmers/nepali'),
  serbian: () => require('@orama/stemmers/serbian'),
  ukrainian: () => require('@orama/stemmers/ukrainian'),
};

function wasmStemmer(name: string): WordStemmer {
  const wasm = require('multilingual-stemmer') as typeof WasmStemmers;
  return new wasm.Stemmer(wasm.Languages[(name[0].toUpperCase() + name.slice(1)) as keyof typeof wasm.Languages]);
}

/** The Romanian stemmer knows `ş` and `ţ` only with a cedilla, and today's spelling has a comma below them. */
function romanianWithCommas(): WordStemmer {
  const romanian = wasmStemmer('romanian');
  return { stem: (word) => romanian.stem(word.replaceAll('\u0219', '\u015f').replaceAll('\u021b', '\u0163')) };
}

/** Loads a language's stemmer from its package. The packages are pinned, because stems are stored in indexes. */
export function loadStemmer({ name, stemmer }: Language): WordStemmer {
  switch (stemmer) {
    case 'none':
      return { stem: (word) => word };
    case 'script':
      return (require('snowball-stemmers') as { newStemmer(name: string): WordStemmer }).newStemmer(name);
    case 'orama':
      return { stem: (ORAMA[name]() as { stemmer: WordStemmer['stem'] }).stemmer };
    case 'wasm':
      return name === 'romanian2' ? romanianWithCommas() : wasmStemmer(name);
  }
}
