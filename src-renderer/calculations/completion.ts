import type { Span } from '../../src-shared/formula/formula-error';
import { MAX_FORMULA_LENGTH } from '../../src-shared/formula/parse';
import { REFERENCE } from '../../src-shared/formula/references';
import type { ChannelInfo } from '../../src-shared/run/model';

const MAX_OPTIONS = 10;

/** The channels that fit the name being typed after a `[`, and the text that the chosen one replaces. */
export function completionAt(
  text: string,
  caret: number,
  channels: readonly ChannelInfo[],
): (Span & { options: ChannelInfo[] }) | null {
  if (text.length > MAX_FORMULA_LENGTH) return null;
  const before = text.slice(0, caret).replace(REFERENCE, (closed) => ' '.repeat(closed.length));
  const start = before.indexOf('[');
  if (start < 0) return null;
  const typed = text.slice(start + 1, caret).toLowerCase();
  const place = ({ name }: ChannelInfo): number => name.toLowerCase().indexOf(typed);
  const options = channels.filter((channel) => place(channel) >= 0).toSorted((a, b) => place(a) - place(b));
  const rest = /^[^[\]]*\]/.exec(text.slice(caret))?.[0] ?? '';
  return options.length > 0 ? { start, end: caret + rest.length, options: options.slice(0, MAX_OPTIONS) } : null;
}
