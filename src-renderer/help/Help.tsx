import { useEffect, useRef, useState, useSyncExternalStore, type ReactNode } from 'react';
import { Article } from './Article';
import { highlight } from './highlight';
import { Hits, Index } from './Index';
import type { Manual } from './manual';
import { patternsOf, search } from './search';

function onAddressChange(listener: () => void): () => void {
  window.addEventListener('hashchange', listener);
  return () => window.removeEventListener('hashchange', listener);
}

/** The manual's window. Its place is kept in the address, as `#page/heading`, which gives it a history. */
export function Help({ manual }: { manual: Manual }): ReactNode {
  const place = useSyncExternalStore(onAddressChange, () => decodeURIComponent(location.hash.slice(1)));
  const page = manual.pages.find(({ name }) => name === place.split('/')[0]) ?? manual.pages[0]!;
  const [query, setQuery] = useState('');
  const hits = query.trim() ? search(manual.pages, query) : null;
  const article = useRef<HTMLElement>(null);
  const field = useRef<HTMLInputElement>(null);

  useEffect(() => {
    article.current!.focus();
    document.getElementById(place)?.scrollIntoView();
  }, [place]);
  useEffect(() => highlight(article.current!, patternsOf(query)), [page, query]);
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const command = event.ctrlKey || event.metaKey;
      if (command && event.key === 'f') field.current!.select();
      else if (event.key === 'Escape' && query) setQuery('');
      else if (event.key === 'Escape' || (command && event.key === 'w')) window.close();
      else if (event.altKey && event.key === 'ArrowLeft' && event.target !== field.current) history.back();
      else return;
      event.preventDefault();
    }
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [query]);

  function openBestHit(): void {
    if (hits?.[0]) location.hash = `${hits[0].page.name}/${hits[0].section.anchor}`;
  }

  return (
    <div className="help">
      <nav aria-label="Manual">
        <div className="row" role="search">
          <button aria-label="Back" title="Back" onClick={() => history.back()}>
            ←
          </button>
          <input
            ref={field}
            type="search"
            aria-label="Search the manual"
            placeholder="Search"
            maxLength={100}
            value={query}
            onChange={(event) => setQuery(event.target.value)}
            onKeyDown={(event) => event.key === 'Enter' && openBestHit()}
          />
        </div>
        <p className="hint" role="status">
          {hits && (hits.length > 0 ? `${hits.length} found` : 'Nothing found. Try fewer or shorter words.')}
        </p>
        <div className="help-links">{hits ? <Hits hits={hits} /> : <Index pages={manual.pages} current={page} />}</div>
      </nav>
      <main key={page.name} ref={article} tabIndex={0}>
        <Article manual={manual} page={page} />
      </main>
    </div>
  );
}
