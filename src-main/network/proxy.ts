/** The addresses of the proxies to try for a URL, in order. */
export type ProxyFinder = (url: URL) => Promise<string[]>;

/** `https_proxy`, `http_proxy` and `no_proxy`, in small letters or capitals. Null if they say nothing about the URL. */
export function environmentProxies(url: URL, env: NodeJS.ProcessEnv = process.env): string[] | null {
  const variable = (name: string): string => (env[name] || env[name.toUpperCase()] || '').trim();
  const proxy = variable(url.protocol === 'https:' ? 'https_proxy' : 'http_proxy');
  if (!proxy) return null;
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const isExempt = (entry: string): boolean =>
    [url.hostname, `${url.hostname}:${port}`].some((name) => `.${name}`.endsWith(`.${entry.replace(/^\*?\./, '')}`));
  const exempt = variable('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (isLoopback || exempt.includes('*') || exempt.some(isExempt)) return [];
  return [proxy.includes('://') ? proxy : `http://${proxy}`];
}

/** Reads a proxy script's answer, such as `PROXY a:8080; DIRECT`. SOCKS proxies are left out. */
export function scriptProxies(answer: string): string[] {
  const [beforeDirect = ''] = answer.split(/\bDIRECT\b/);
  return [...beforeDirect.matchAll(/\b(PROXY|HTTPS) +([^\s;]+)/g)].map(
    ([, kind, host]) => `${kind === 'HTTPS' ? 'https' : 'http'}://${host}`,
  );
}
