// Reads a median of three scans in legacy mode. node examples/library/legacy.mjs [--simulate]
import { setTimeout } from 'node:timers/promises';
import { openDriver } from 'tc08-recorder';

const driver = await openDriver({ simulate: process.argv.includes('--simulate') });
try {
  const unit = await driver.openUnit();
  if (!unit) throw new Error('No TC-08 was found.');
  const { legacy } = unit;
  await legacy.start({ mainsHz: 50, channels: { 1: { type: 'K', filter: 3 } } });

  while ((await legacy.cycle()) < 3) await setTimeout(100);
  const median = await legacy.read(1, { filtered: true });
  const coldJunction = await legacy.coldJunction();
  console.log(`Median: ${median.value ?? median.state}; cold junction: ${coldJunction.value ?? coldJunction.state}`);
} finally {
  await driver.close();
}
