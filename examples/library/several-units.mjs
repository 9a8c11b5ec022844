// Streams from every unit at once. node examples/library/several-units.mjs [--simulate]
import { openDriver, Simulator } from 'tc08-recorder';

const driver = await openDriver({ simulate: process.argv.includes('--simulate') && new Simulator({ units: 3 }) });

/** @param {import('tc08-recorder').Unit} unit */
async function follow(unit) {
  await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });
  for await (const { timeMs, channels } of unit.stream()) {
    console.log(`${unit.info.serial} ${timeMs} ms: ${channels[1]?.value?.toFixed(2) ?? channels[1]?.state}`);
    if (timeMs >= 400) break;
  }
}

try {
  // A unit that fails ends its own loop only.
  const results = await Promise.allSettled((await driver.openUnits()).map(follow));
  for (const result of results) if (result.status === 'rejected') console.error(result.reason.message);
} finally {
  await driver.close();
}
