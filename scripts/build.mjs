import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { thirdPartyNotices } from './lib/notices.mjs';
import { root, run } from './lib/run.mjs';

const dist = join(root, 'dist');
const { name, productName, version, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** @type {import('esbuild').BuildOptions} */
const common = {
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  sourcemap: 'linked',
  sourcesContent: false,
  logLevel: 'warning',
};

rmSync(dist, { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...common,
    entryPoints: {
      index: 'src-main/index.ts',
      cli: 'src-main/cli/main.ts',
      desktop: 'src-main/desktop/main.ts',
      preload: 'src-main/desktop/preload.ts',
      'driver-host': 'src-main/driver/vendor/host.ts',
      'driver-watchdog': 'src-main/driver/vendor/watchdog.ts',
      'job-worker': 'src-main/jobs/worker.ts',
      'file-thread': 'src-main/station/file/thread.ts',
      'live-csv-thread': 'src-main/export/live-csv-thread.ts',
      'check-thread': 'src-main/checks/thread.ts',
      'feed-thread': 'src-main/feed/thread.ts',
      'window-thread': 'src-main/desktop/reading/thread.ts',
      'runs-thread': 'src-main/desktop/runs/thread.ts',
      'terminal-thread': 'src-main/cli/terminal-thread.ts',
    },
    outdir: dist,
    platform: 'node',
    target: 'node20',
    // import() becomes a lazy require(), which also works inside the packaged app's archive.
    supported: { 'dynamic-import': false },
    // `dependencies` are loaded when first needed. Whatever else the code imports is bundled, and is in `devDependencies`.
    external: ['electron', ...Object.keys(dependencies)],
  }),
  // h5wasm is an ES module only, which require() cannot load, and too large to parse at the start of every job.
  build({
    ...common,
    entryPoints: { h5wasm: 'h5wasm/node' },
    outdir: dist,
    platform: 'node',
    target: 'node20',
    sourcemap: false,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename' },
  }),
  build({
    ...common,
    entryPoints: [
      { in: 'src-renderer/main.tsx', out: 'app' },
      { in: 'src-renderer/index.html', out: 'index' },
      { in: 'src-renderer/help/main.tsx', out: 'help' },
      { in: 'src-renderer/help/index.html', out: 'help' },
    ],
    outdir: join(dist, 'renderer'),
    target: 'chrome130',
    minify: true,
    jsx: 'automatic',
    loader: { '.html': 'copy', '.md': 'text', '.png': 'dataurl', '.svg': 'dataurl' },
    define: { 'process.env.NODE_ENV': '"production"' },
  }),
  // The feed's live page, which runs in phones' browsers.
  build({
    ...common,
    entryPoints: [
      { in: 'src-renderer/feed/page/index.html', out: 'index' },
      { in: 'src-renderer/feed/page/main.ts', out: 'live' },
    ],
    outdir: join(dist, 'live'),
    target: 'es2020',
    minify: true,
    loader: { '.html': 'copy' },
  }),
]);
cpSync(join(root, 'assets', 'icons', '256x256.png'), join(dist, 'icon.png'));
writeFileSync(
  join(dist, 'THIRD-PARTY-NOTICES.txt'),
  thirdPartyNotices(results.flatMap(({ metafile }) => metafile ?? [])),
);
// The project's own `main` is the library, so Electron is started on this folder instead.
writeFileSync(join(dist, 'package.json'), JSON.stringify({ name, productName, version, main: 'desktop.js' }));
chmodSync(join(dist, 'cli.js'), 0o755);
run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json']);
