import fc from 'fast-check';

// Seeded, so that CI cannot fail by chance. TC08_SEED is another seed, or "new"; a failure prints the one that it used.
const { TC08_SEED: seed = '8' } = process.env;
if (seed !== 'new') fc.configureGlobal({ seed: Number(seed) });
