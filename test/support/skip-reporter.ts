import type { Reporter, TestModule } from 'vitest/node';

/**
 * Lists every skipped test with its reason. With `XAPLING_NO_SKIPS` set, as `.ci/run` does, a skip fails the run unless
 * all that it lacks is the data sets, which no script can install.
 */
export class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const strict = Boolean(process.env.XAPLING_NO_SKIPS);
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) {
        const { missing } = test.meta() as { missing?: string[] };
        const result = test.result();
        const reason = result.state === 'skipped' ? result.note : undefined;
        const fails = strict && missing?.join() !== 'shared';
        if (fails) process.exitCode = 1;
        if (fails || reason) {
          const verdict = fails ? 'FAIL: no test may be skipped here' : 'Skipped';
          console.log(`${verdict}: ${module.relativeModuleId} > ${test.fullName} (${reason ?? 'no reason given'})`);
        }
      }
    }
  }
}
