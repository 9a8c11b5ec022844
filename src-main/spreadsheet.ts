/** Text that a spreadsheet does not take for a formula, whatever it starts with. */
export function inert(text: string): string {
  return /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
}
