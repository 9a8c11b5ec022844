import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Tc08Error } from '../../src-shared/basics/errors';
import { examine } from '../driver/doctor/report';
import { Driver } from '../driver/driver';
import { invoke, type Backend } from '../driver/routines';
import { bindLibrary } from '../driver/vendor/binding';
import { unsupported, type SymbolName, type Symbols } from '../driver/vendor/symbols';
import { numbersIn, pointersIn, type TracedCall, type TracedReturn, type TraceHead } from '../driver/vendor/trace';
import { ManualClock } from './manual-clock';

/**
 * Runs the doctor, through the real binding, on the answers in a file of `tc08 doctor --trace`. It throws if the program
 * makes other calls than those.
 */
export async function replayDoctor(path: string, { full = false } = {}) {
  const lines = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const { routines, ...library } = lines[0] as TraceHead;
  let next = 1;
  let spentMs = 0;
  let departure: Error | undefined;

  function answer(name: SymbolName, args: (number | ArrayBufferView)[]) {
    const [call, reply] = lines.slice(next, next + 2) as [TracedCall?, TracedReturn?];
    if (call?.call !== name || !isDeepStrictEqual(call.args, numbersIn(args)))
      throw (departure ??= new Error(`Line ${next + 1} of the trace is not ${name}(${numbersIn(args).join()}).`));
    next += 2;
    if (!reply) {
      backend.ended = true;
      throw new Tc08Error('driver-crashed', `The TC-08 driver crashed or hung in ${name}.`);
    }
    pointersIn(args).forEach((bytes, index) => bytes.write(reply.wrote[index]!, 'hex'));
    spentMs += reply.ms;
    return reply.result;
  }

  const native = routines.map((name) => [
    name,
    library.missing.includes(name) ? unsupported(name) : (...args: number[]) => answer(name, args),
  ]);
  const bound = bindLibrary({
    ...library,
    native: Object.fromEntries(native) as Symbols['native'],
    now: () => spentMs,
  });
  const backend: Backend & { ended: boolean } = {
    ended: false,
    async call(name, ...args) {
      if (backend.ended) throw new Tc08Error('closed', 'The TC-08 driver was closed.');
      return invoke(bound, name, args);
    },
    end: async () => void (backend.ended = true),
  };
  const clock = new ManualClock();
  const report = await clock.drive(
    examine({ openDriver: async () => new Driver(backend, clock), depth: 'check', full }),
  );
  if (departure) throw departure;
  if (next < lines.length) throw new Error(`The calls from line ${next + 1} of the trace were not made.`);
  return report;
}
