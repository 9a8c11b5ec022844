import { Fragment, type ReactNode } from 'react';
import { CONTENTS } from './contents';
import type { Page } from './markdown';
import type { Hit } from './search';

/** Every page by group, with the headings of the one on show. */
export function Index({ pages, current }: { pages: Page[]; current: Page }): ReactNode {
  return Object.entries(CONTENTS).map(([group, names]) => (
    <div key={group} role="group" aria-label={group}>
      <p className="help-group">{group}</p>
      {pages
        .filter(({ name }) => names.includes(name))
        .map((page) => (
          <Fragment key={page.name}>
            <a href={`#${page.name}`} aria-current={page === current && 'page'}>
              {page.title}
            </a>
            {page === current &&
              page.sections.slice(1).map(({ anchor, heading }) => (
                <a key={anchor} className="help-heading" href={`#${page.name}/${anchor}`}>
                  {heading}
                </a>
              ))}
          </Fragment>
        ))}
    </div>
  ));
}

export function Hits({ hits }: { hits: Hit[] }): ReactNode {
  return hits.map(({ page, section, excerpt }) => (
    <a key={`${page.name}/${section.anchor}`} className="help-hit" href={`#${page.name}/${section.anchor}`}>
      <strong>{section.heading}</strong>
      {section.heading !== page.title && <span className="hint">in {page.title}</span>}
      <span className="hint">{excerpt}</span>
    </a>
  ));
}
