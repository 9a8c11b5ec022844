import { ambiguityIn } from '../../../src-shared/basics/numbers';
import { parseDuration } from '../../../src-shared/time/duration';
import { parseDay } from '../../../src-shared/time/local-time';
import { Refusal } from './refusal';

const LATEST_TIME = Date.UTC(9999, 11, 31);
const ISO_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

/** A request's parameters. A misspelt one is refused, since ignoring it would give the wrong readings. */
export class Query {
  constructor(
    readonly parameters: URLSearchParams,
    known: string[],
  ) {
    const unknown = [...parameters.keys()].find((name) => name !== 'token' && !known.includes(name));
    if (unknown !== undefined) throw new Refusal(400, `Unknown parameter "${unknown}". Use ${known.join(', ')}.`);
  }

  time(name: string): number | undefined {
    const hint = 'a time like 2026-01-05T08:00:00Z, or milliseconds since 1970';
    return this.parsed(name, hint, (given) => {
      // An offset's plus sign arrives as a space unless it was escaped.
      const text = given.replace(' ', '+');
      const day = ISO_TIME.exec(text)?.[1];
      const isDay = day !== undefined && parseDay(day) !== null;
      const time = /^\d+$/.test(text) ? Number(text) : isDay ? Date.parse(text) : NaN;
      return time >= 0 && time <= LATEST_TIME ? time : null;
    });
  }

  duration(name: string): number | undefined {
    return this.parsed(name, 'a length of time like 30s, 10min or 2h', (text) => parseDuration(text) || null);
  }

  count(name: string, most: number): number | undefined {
    return this.parsed(name, `a whole number from 1 to ${most}`, (text) =>
      /^[1-9]\d*$/.test(text) && Number(text) <= most ? Number(text) : null,
    );
  }

  private parsed(name: string, hint: string, parse: (text: string) => number | null): number | undefined {
    const text = this.parameters.get(name);
    if (text === null) return undefined;
    const value = text.length > 40 ? null : parse(text);
    if (value === null) throw new Refusal(400, `"${name}" must be ${hint}. ${ambiguityIn(text) ?? ''}`.trim());
    return value;
  }
}
