import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'playwright/test';
import { StandIn } from '../../src-main/testing/stand-in';
import { emptyFolder, expectCommandExports, output, RECORD, ROOT, VERSION } from './programs';

const NOT_SOURCE = ['.git', '.cache', 'node_modules', 'dist', 'release', 'test-results'];
const USE = `openDriver().then(async (driver) => {
  const unit = (await driver.openUnit())!;
  await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
  const { value } = (await unit.readSingle()).channels[1]!;
  // @ts-expect-error A reading may have no value, which only real types know.
  value satisfies number;
  await driver.close();
  console.log([unit.info.serial, value, emfFromTemperature('K', 100).toFixed(3)].join(' '));
});`;

// Without what `npm run` adds, which would steer the inner npm and put the checkout's programs on the PATH.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_.*prefix$/.test(name)),
  ),
  PATH: process.env.PATH!.replaceAll(/[^:]*node_modules\/\.bin:/g, ''),
};

let folder: string;
let source: string;

test.skip(process.platform === 'win32', 'The C stand-in needs a POSIX system.');

// A copy of the files as they are now, committed or not, which has never been built.
test.beforeEach(() => {
  folder = emptyFolder();
  source = join(folder, 'source');
  for (const name of readdirSync(ROOT).filter((each) => !NOT_SOURCE.includes(each)))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
});
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

async function expectWorkingInstall(from: string) {
  const cwd = join(folder, 'user');
  mkdirSync(cwd);
  const place = { cwd, env: { ...env, ...new StandIn(folder).env } };
  await output('npm', ['install', '--prefix', '.', '--prefer-offline', '--no-audit', from], place);
  rmSync(source, { recursive: true });
  expect(existsSync(join(cwd, 'node_modules', 'electron'))).toBe(false);
  expect(readFileSync(join(cwd, 'node_modules/tc08-recorder/dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(
    /not affiliated.*NIST.*\nh5wasm \d.*\nzod \d/s,
  );

  const tc08 = join(cwd, 'node_modules', '.bin', 'tc08');
  await output(tc08, [...RECORD, '--duration', '1s'], place);
  await expectCommandExports(tc08, place);

  // TypeScript turns the first into `import` and the second into `require`.
  for (const file of ['use.mts', 'use.cts'])
    writeFileSync(join(cwd, file), `import { emfFromTemperature, openDriver } from 'tc08-recorder';\n${USE}`);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  await output(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], place);
  // NIST's table has 4.096 mV for type K at 100 °C.
  for (const file of ['use.mjs', 'use.cjs'])
    expect(await output(process.execPath, [file], place)).toBe('AB123/001 100 4.096\n');
}

test('the tarball gives the command and a typed library', async () => {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  await output('npm', ['pack', '--pack-destination', folder], { cwd: source, env });
  await expectWorkingInstall(join(folder, `tc08-recorder-${VERSION}.tgz`));
});

test('a git URL gives the command and a typed library', async () => {
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '--all'], [...author, 'commit', '--no-verify', '--message', 'Test']])
    await output('git', args, { cwd: source, env });
  await expectWorkingInstall(`git+${pathToFileURL(source).href}`);
});

test('npx runs the command in a checkout, and leaves its build alone', async () => {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  cpSync(join(ROOT, 'dist'), join(source, 'dist'), { recursive: true });
  const builtAt = () => statSync(join(source, 'dist', 'cli.js')).mtimeMs;
  const before = builtAt();
  const place = { cwd: source, env: { ...env, npm_config_cache: join(folder, 'cache') } };
  expect(await output('npx', ['--offline', 'tc08', '--version'], place)).toBe(`${VERSION}\n`);
  expect(builtAt()).toBe(before);
});
