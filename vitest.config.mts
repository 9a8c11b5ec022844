import { defaultExclude, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // `npm run test:windows` sets Wine up for these.
    exclude: [...defaultExclude, ...(process.env.TC08_TEST_WINDOWS ? [] : ['src-main/cli/windows.test.ts'])],
    include: ['{src-main,src-shared,src-renderer,examples,scripts}/**/*.test.{ts,tsx}'],
    setupFiles: ['src-main/testing/setup.ts'],
    // Tests that start real processes must survive a slow, busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 3,
  },
});
