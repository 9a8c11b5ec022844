/** Text that is already markup. Only `html` makes it, so everything else is escaped on its way into a page. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((page, part, index) => page + render(values[index - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object' && content) return content.map(render).join('');
  if (!content && content !== 0) return '';
  return String(content).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
