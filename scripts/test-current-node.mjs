import { delimiter, dirname } from 'node:path';
import { condaNode } from './lib/conda.mjs';
import { run } from './lib/run.mjs';

const CURRENT = '26';

const node = condaNode(CURRENT);
run(node, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
  PATH: dirname(node) + delimiter + process.env.PATH,
});
