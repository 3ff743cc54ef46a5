// Places beside Lucene 10, scoped facets beside flat ones, and deep pages beside the first. Arguments: any of `places`,
// `variants` and `cursors` to run only those, and --keep to search the indexes of an earlier run.
import { comparePages } from './cursors.js';
import { comparePlaces } from './places.js';
import { compareVariants } from './variants.js';

const named = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const runs = (part: string): boolean => named.length === 0 || named.includes(part);

if (runs('places')) for (const spread of [0, 0.1]) await comparePlaces(spread);
if (runs('variants')) await compareVariants();
if (runs('cursors')) await comparePages();
