import { CONTENTS } from './contents';
import { parsePage, type Page } from './markdown';

const PICTURES = ['main', 'wizard', 'statistics', 'channel'];

export interface Manual {
  pages: Page[];
  /** Data addresses, by the path that a page gives. */
  pictures: Map<string, string>;
}

type Asset = { default: string };

/** The bundler takes in every file that these patterns match, so nothing is fetched. */
export async function loadManual(): Promise<Manual> {
  const pages = Object.values(CONTENTS)
    .flat()
    .map(async (name) => parsePage(name, ((await import(`../../docs/${name}.md`)) as Asset).default));
  const pictures = PICTURES.map(async (name) => {
    const picture = (await import(`../../assets/screenshots/${name}.png`)) as Asset;
    return [`../assets/screenshots/${name}.png`, picture.default] as const;
  });
  return { pages: await Promise.all(pages), pictures: new Map(await Promise.all(pictures)) };
}
