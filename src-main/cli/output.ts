/** Results go to stdout. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

let statusLineShown = false;

/** Rewrites the terminal's last line. The next message replaces it. */
export function showStatusLine(text: string): void {
  if (!process.stderr.isTTY || (!text && !statusLineShown)) return;
  statusLineShown = text !== '';
  process.stderr.write(
    `\r\x1b[K${printable(text)
      .replace(/\s/g, ' ')
      .slice(0, (process.stderr.columns || 80) - 1)}`,
  );
}

/** Progress and messages go to stderr. */
export function tell(text: string): void {
  showStatusLine('');
  process.stderr.write(`${printable(text)}\n`);
}

/** Names come from files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

export function formatTable(rows: string[][]): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
