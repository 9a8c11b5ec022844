// Finds each channel's highest reading. node examples/library/read-recording.mjs run.tc08
import { openRecording } from 'tc08-recorder';

const run = await openRecording(process.argv[2] ?? 'run.tc08');
try {
  for (const { name, unit } of run.channels) {
    let peak;
    for await (const { elapsedMs, readings } of run.rows({ channels: [name] })) {
      const [reading] = readings;
      if (reading?.state === 'ok' && reading.value > (peak?.value ?? -Infinity)) peak = { ...reading, elapsedMs };
    }
    console.log(`${name}: ${peak ? `${peak.value.toFixed(2)} ${unit} at ${peak.elapsedMs / 1000} s` : 'no reading'}`);
  }
} finally {
  run.close();
}
