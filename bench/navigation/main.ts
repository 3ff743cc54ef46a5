// Places beside Lucene 10, and scoped facets beside flat ones. Arguments: `places` or `variants` to run only that, and
// --keep to search the indexes of an earlier run instead of building them again.
import { comparePlaces } from './places.js';
import { compareVariants } from './variants.js';

if (!process.argv.includes('variants')) for (const spread of [0.1, 0]) await comparePlaces(spread);
if (!process.argv.includes('places')) await compareVariants();
