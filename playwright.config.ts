import { defineConfig } from 'playwright/test';

export default defineConfig({
  projects: [
    { name: 'app', testDir: 'e2e', testIgnore: '**/e2e/packages/*' },
    { name: 'packages', testDir: 'e2e/packages', timeout: 600_000 },
  ],
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
