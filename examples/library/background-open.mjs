// Opens a unit with progress and a time limit. node examples/library/background-open.mjs [--simulate]
import { openDriver } from 'tc08-recorder';

const driver = await openDriver({ simulate: process.argv.includes('--simulate') });
try {
  const unit = await driver.openUnit({
    onProgress: (percent) => console.log(`Opening: ${percent} %`),
    signal: AbortSignal.timeout(30_000),
  });
  console.log(unit ? await unit.formattedInfo() : 'No TC-08 was found.');
} finally {
  await driver.close();
}
