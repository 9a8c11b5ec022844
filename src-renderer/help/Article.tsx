import type { MarkedToken, Token, Tokens } from 'marked';
import { createElement, Fragment, type ReactNode } from 'react';
import type { Manual } from './manual';
import type { Page } from './markdown';

/** A page of the manual. HTML in its source is shown as text, and so is any link that would leave the manual. */
export function Article({ manual, page }: { manual: Manual; page: Page }): ReactNode {
  function all(tokens: Token[]): ReactNode {
    return tokens.map((token, index) => <Fragment key={index}>{one(token as MarkedToken)}</Fragment>);
  }

  function one(token: MarkedToken): ReactNode {
    switch (token.type) {
      case 'heading':
        return createElement(`h${token.depth}`, null, all(token.tokens));
      case 'paragraph':
        return <p>{all(token.tokens)}</p>;
      case 'strong':
      case 'em':
      case 'del':
      case 'blockquote':
        return createElement(token.type, null, all(token.tokens));
      case 'list': {
        const items = token.items.map((item, index) => <li key={index}>{all(item.tokens)}</li>);
        return token.ordered ? <ol start={token.start || 1}>{items}</ol> : <ul>{items}</ul>;
      }
      case 'table':
        return table(token);
      case 'code':
        return <pre>{token.text}</pre>;
      case 'codespan':
        return <code>{token.text}</code>;
      case 'link':
        return link(token);
      case 'image':
        return <img src={manual.pictures.get(token.href)} alt={token.text} />;
      case 'text':
        return token.tokens ? all(token.tokens) : token.text;
      case 'br':
      case 'hr':
        return createElement(token.type);
      default:
        return 'text' in token && token.text;
    }
  }

  function table({ header, rows }: Tokens.Table): ReactNode {
    const row = (Cell: 'th' | 'td', cells: Tokens.TableCell[], key?: number): ReactNode => (
      <tr key={key}>
        {cells.map(({ tokens }, index) => (
          <Cell key={index}>{all(tokens)}</Cell>
        ))}
      </tr>
    );
    return (
      <table className="list">
        <thead>{row('th', header)}</thead>
        <tbody>{rows.map((cells, index) => row('td', cells, index))}</tbody>
      </table>
    );
  }

  function link({ href, text, tokens }: Tokens.Link): ReactNode {
    const [file, anchor] = href.split('#');
    const target = file ? manual.pages.find(({ name }) => `${name}.md` === file.split('/').at(-1)) : page;
    if (target) return <a href={`#${target.name}${anchor ? `/${anchor}` : ''}`}>{all(tokens)}</a>;
    const showAddress = /^https?:/.test(href) && !href.includes(text);
    return (
      <>
        {all(tokens)}
        {showAddress && ` (${href})`}
      </>
    );
  }

  return page.sections.map(({ anchor, tokens }) => (
    <section key={anchor} id={`${page.name}/${anchor}`}>
      {all(tokens)}
    </section>
  ));
}
