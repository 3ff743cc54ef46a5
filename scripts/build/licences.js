// The licences of other people's code that the package holds.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf } from './files.js';

function notice(folder) {
  const { name, license } = manifestOf(folder);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `===== ${name} =====\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : `Licence: ${license}`}\n`;
}

/** One text with the licence of the package in each folder. */
export function licencesOf(folders) {
  return [...new Set([...folders].map(notice))].sort().join('\n');
}
