import { walkTokens } from 'marked';
import { CONTENTS } from './contents';
import { parsePage, type Page } from './markdown';

export interface Manual {
  pages: Page[];
  /** Data addresses, by the path that a page gives. */
  pictures: Map<string, string>;
}

type Asset = { default: string };

/** The bundler takes in every file that these patterns match, so nothing is fetched. */
export async function loadManual(): Promise<Manual> {
  const pages = await Promise.all(
    Object.values(CONTENTS)
      .flat()
      .map(async (name) => parsePage(name, ((await import(`../../docs/${name}.md`)) as Asset).default)),
  );
  const pictures = pages.flatMap(picturesOf).map(async (path) => {
    const name = path.replace(/^.*\/|\.png$/g, '');
    return [path, ((await import(`../../assets/screenshots/${name}.png`)) as Asset).default] as const;
  });
  return { pages, pictures: new Map(await Promise.all(pictures)) };
}

function picturesOf({ sections }: Page): string[] {
  const paths: string[] = [];
  const tokens = sections.flatMap((section) => section.tokens);
  void walkTokens(tokens, (token) => {
    if (token.type === 'image') paths.push(token.href);
  });
  return paths;
}
