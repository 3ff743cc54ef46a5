import { expect, test } from 'vitest';
import { Application } from '../../bench/soak/application.js';
import { onBothDatabases } from './databases.js';

onBothDatabases('writers, a sync worker, refreshing readers and web requests at once', ({ newTarget }) => {
  test('leave indexes that equal their models', async () => {
    await using application = await Application.start({
      target: await newTarget(),
      seed: 7,
      documents: 60,
      retention: 60_000,
    });
    while (application.rounds < 60) await application.round();
    await expect(application.verify()).resolves.toBeUndefined();
  });
});
