import { execFileSync, spawnSync } from 'node:child_process';
import type { TestContext } from 'vitest';

/**
 * Runs a script with `path` set, and returns what it gives to `answer`. The test is skipped, saying so, where no Python
 * has the module.
 */
export function python({ skip }: Pick<TestContext, 'skip'>, module: string, path: string, script: string) {
  const probe = `import importlib.util, sys; sys.exit(not importlib.util.find_spec('${module}'))`;
  const command = ['/usr/bin/python3', 'python3', 'python'].find((each) => spawnSync(each, ['-c', probe]).status === 0);
  if (!command) return skip(`needs Python with ${module}`);
  const head = `import json, sys, ${module}\npath = sys.argv[1]\nanswer = lambda value: print(json.dumps(value, default=str))`;
  const output = execFileSync(command, ['-c', `${head}\n${script}`, path], { encoding: 'utf8', maxBuffer: 1e8 });
  return JSON.parse(output.replaceAll(/\bNaN\b/g, 'null'));
}
