import { walkTokens } from 'marked';
import { CONTENTS, folderOf } from './contents';
import { parsePage, type Page } from './markdown';

export interface Manual {
  pages: Page[];
  /** Data addresses, by the path that a page gives. */
  pictures: Map<string, string>;
}

type Asset = { default: string };

// The bundler takes in every file that these patterns match, so nothing is fetched.
function pageAsset(name: string): Promise<Asset> {
  return folderOf(name) === 'guide' ? import(`../../docs/guide/${name}.md`) : import(`../../docs/reference/${name}.md`);
}

function pictureAsset(path: string): Promise<Asset> {
  const name = path.replace(/^.*\/|\.\w+$/g, '');
  return path.endsWith('.svg')
    ? import(`../../assets/drawings/${name}.svg`)
    : import(`../../assets/screenshots/${name}.png`);
}

export async function loadManual(): Promise<Manual> {
  const names = Object.values(CONTENTS).flat();
  const pages = await Promise.all(names.map(async (name) => parsePage(name, (await pageAsset(name)).default)));
  const pictures = pages.flatMap(picturesOf).map(async (path) => [path, (await pictureAsset(path)).default] as const);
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
