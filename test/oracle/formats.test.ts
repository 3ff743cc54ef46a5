import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importIndex, WritableDatabase } from 'xapling/core';
import { madeUpCorpus, STORED_COMMITS } from '../fixtures/format-1-oracle-contents.js';
import { describeWith, ROOT } from '../support/requirements.js';
import { temporaryFile } from '../support/temporary-folder.js';
import { SEED, writeCommits } from './corpus.js';
import { boundsDifference, differences, enquire, rankingDifference } from './engine.js';
import { EXACT_OPERATORS, TreeGenerator } from './tree-generator.js';

describeWith('xapian', 'an index that release 0.1 wrote, beside Xapian', () => {
  test('ranks alike in format 1, with segments of format 2 added, and merged into format 2', async () => {
    const whole = madeUpCorpus();
    const path = temporaryFile();
    await importIndex(path, createReadStream(join(ROOT, 'test', 'fixtures', 'format-1-oracle.export')));
    await using writer = await WritableDatabase.open(path);
    const trees = new TreeGenerator(whole, SEED, EXACT_OPERATORS);
    const compare = async (commits: number, segments: number): Promise<void> => {
      await using db = await writer.reader();
      expect((await db.statistics()).segments).toBe(segments);
      const searches = trees.random.array(200, () => ({ tree: trees.tree() }));
      const corpus = { ...whole, commits: whole.commits.slice(0, commits) };
      const found = await differences(corpus, searches, async (search, { hits }) => {
        const [all, page] = [await enquire(db, search).getMSet(0, 1000), await enquire(db, search).getMSet(0, 5)];
        return (
          rankingDifference(all, 1000, hits) ?? rankingDifference(page, 5, hits) ?? boundsDifference(page, hits.length)
        );
      });
      expect(found).toEqual([]);
    };

    await compare(STORED_COMMITS, 2);
    await writeCommits(writer, [whole.commits[STORED_COMMITS]]);
    await compare(STORED_COMMITS + 1, 3);
    await writer.compact();
    await compare(STORED_COMMITS + 1, 1);
  });
});
