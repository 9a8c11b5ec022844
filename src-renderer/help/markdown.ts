import { lexer, type MarkedToken, type Token } from 'marked';

/** A heading and what follows it, up to the next heading. */
export interface Section {
  /** What a link puts after `#`, by GitHub's rule. */
  anchor: string;
  heading: string;
  tokens: Token[];
  text: string;
}

export interface Page {
  /** The file's name without `.md`. */
  name: string;
  title: string;
  sections: Section[];
}

export function parsePage(name: string, markdown: string): Page {
  const groups: Token[][] = [];
  for (const token of lexer(markdown)) {
    if (token.type === 'heading' || groups.length === 0) groups.push([token]);
    else groups.at(-1)!.push(token);
  }
  const uses = new Map<string, number>();
  const sections = groups.map((tokens) => {
    const heading = textOf(tokens.slice(0, 1)).trim();
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const earlier = uses.get(slug) ?? 0;
    uses.set(slug, earlier + 1);
    const text = textOf(tokens.slice(1)).replace(/\s+/g, ' ').trim();
    return { anchor: earlier ? `${slug}-${earlier}` : slug, heading, tokens, text };
  });
  return { name, title: sections[0]!.heading, sections };
}

function textOf(tokens: Token[]): string {
  return (tokens as MarkedToken[])
    .map((token) => {
      if (token.type === 'image') return '';
      if (token.type === 'list') return token.items.map((item) => `${textOf(item.tokens)} `).join('');
      if (token.type === 'table')
        return token.rows.map((row) => `${row.map((cell) => textOf(cell.tokens)).join(' · ')} `).join('');
      if ('tokens' in token && token.tokens) return textOf(token.tokens);
      return 'text' in token ? token.text : ' ';
    })
    .join('');
}
