// Writes one note, does what its second argument says, and ends.
import { WritableDatabase } from 'xapling/core';
import { note } from './notes.js';

const [target, then] = process.argv.slice(2);
const db = await WritableDatabase.open(target, { name: 'notes' });
await db.addDocument(note('kept or lost'));
if (then === 'commit' || then === 'cancel' || then === 'close') await db[then]();
if (then === 'exit') process.exit(0);
