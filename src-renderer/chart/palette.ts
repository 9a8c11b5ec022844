import { useSyncExternalStore } from 'react';

const NAMES = ['surface', 'line', 'text', 'muted', 'accent', 'danger', 'warning', 'good'] as const;

/** The theme's colours and font, resolved, because a canvas cannot use CSS variables. */
export type Palette = Record<(typeof NAMES)[number] | 'font', string>;

const dark = matchMedia('(prefers-color-scheme: dark)');
const palettes = new Map<boolean, Palette>();

function resolve(): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  const colors = NAMES.map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  const font = getComputedStyle(probe).fontFamily;
  probe.remove();
  return { ...Object.fromEntries(colors), font } as Palette;
}

function current(): Palette {
  if (!palettes.has(dark.matches)) palettes.set(dark.matches, resolve());
  return palettes.get(dark.matches)!;
}

function subscribe(onChange: () => void): () => void {
  dark.addEventListener('change', onChange);
  return () => dark.removeEventListener('change', onChange);
}

export function usePalette(): Palette {
  return useSyncExternalStore(subscribe, current);
}
