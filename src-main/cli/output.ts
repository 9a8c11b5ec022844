import { BackgroundTerminal } from './background-terminal';

/** Results go to stdout. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

const LINES_PER_WRITE = 500;

/** For more lines than can be held at once: it goes no faster than they are taken. */
export async function printLines(lines: Iterable<string>, clean: (text: string) => string = printable): Promise<void> {
  const page: string[] = [];
  const write = (): Promise<unknown> =>
    new Promise((resolve) => process.stdout.write(clean(page.splice(0).join('')), resolve));
  for (const line of lines) if (page.push(`${line}\n`) === LINES_PER_WRITE) await write();
  await write();
}

/** Prints an object as `printJson` would, with one more field whose items are never all in memory. */
export function printJsonWithList(value: object, field: string, items: Iterable<object>): Promise<void> {
  function* lines(): Generator<string> {
    let before = `${JSON.stringify(value, null, 2).slice(0, -2)},\n  "${field}": [`;
    let empty = true;
    for (const item of items) {
      yield empty ? before : `${before},`;
      [before, empty] = [`    ${JSON.stringify(item, null, 2).replaceAll('\n', '\n    ')}`, false];
    }
    yield `${before}${empty ? '' : '\n  '}]\n}`;
  }
  return printLines(lines(), String);
}

let statusLineShown = false;
let background: BackgroundTerminal | undefined;

function toStderr(text: string, fleeting: boolean = false): void {
  if (background) background.write(text, fleeting);
  else process.stderr.write(text);
}

/** While the work lasts, no message waits for the terminal. */
export async function withoutWaitingForTerminal(work: () => Promise<void>): Promise<void> {
  background = new BackgroundTerminal();
  try {
    await work();
  } finally {
    await background.close();
    background = undefined;
  }
}

export function ringBell(): void {
  if (process.stderr.isTTY) toStderr('\x07');
}

/** Rewrites the terminal's last line. The next message replaces it. */
export function showStatusLine(text: string): void {
  if (!process.stderr.isTTY || (!text && !statusLineShown)) return;
  statusLineShown = text !== '';
  toStderr(
    `\r\x1b[K${printable(text)
      .replace(/\s/g, ' ')
      .slice(0, (process.stderr.columns || 80) - 1)}`,
    true,
  );
}

/** Progress and messages go to stderr. */
export function tell(text: string): void {
  showStatusLine('');
  toStderr(`${printable(text)}\n`);
}

/** Names come from files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function columnWidths(rows: Iterable<string[]>): number[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return widths;
}

export function* tableLines(rows: Iterable<string[]>, widths: number[]): Generator<string> {
  for (const row of rows)
    yield row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd();
}

export function formatTable(rows: string[][]): string {
  return [...tableLines(rows, columnWidths(rows))].join('\n');
}
