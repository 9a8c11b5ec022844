// Takes one reading on demand. node examples/library/single.mjs [--simulate]
import { emfFromTemperature, openDriver } from 'tc08-recorder';

const driver = await openDriver({ simulate: process.argv.includes('--simulate') });
try {
  const unit = await driver.openUnit();
  if (!unit) throw new Error('No TC-08 was found.');
  await unit.configure({ mainsHz: 50, channels: { 1: 'K' } });

  const probe = (await unit.readSingle()).channels[1];
  if (probe?.state === 'ok') {
    console.log(`${probe.value.toFixed(2)} °C, which is ${emfFromTemperature('K', probe.value).toFixed(3)} mV`);
  } else console.log(probe?.state);
} finally {
  await driver.close();
}
