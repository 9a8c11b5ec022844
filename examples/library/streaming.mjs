// Streams five scans. node examples/library/streaming.mjs [--simulate]
import { openDriver } from 'tc08-recorder';

const driver = await openDriver({ simulate: process.argv.includes('--simulate') });
try {
  const unit = await driver.openUnit();
  if (!unit) throw new Error('No TC-08 was found.');
  await unit.configure({ mainsHz: 50, channels: { 1: 'K', 2: 'T' } });

  let scans = 0;
  for await (const { timeMs, channels } of unit.stream({ intervalMs: 300 })) {
    const texts = Object.values(channels).map(({ state, value }) =>
      value === null ? state : `${value.toFixed(2)} °C`,
    );
    console.log(`${timeMs} ms: ${texts.join(', ')}`);
    if (++scans === 5) break;
  }
} finally {
  await driver.close();
}
