import { expect, test, vi } from 'vitest';
import { paintAxes, plotBox } from './plot';

vi.stubGlobal('devicePixelRatio', 1);

const size = { width: 800, height: 466 };
const x = { min: 1000, max: 5000, ticks: [{ at: 2000, label: '10:00', detail: 'Monday' }] };
const y = [
  { label: '°C', min: -100, max: 100 },
  { label: 'mV', min: 0, max: 4 },
  { label: '', min: 1_000_000, max: 1_000_010 },
];

function paint() {
  const texts = new Map<string, { x: number; y: number }>();
  const rules: number[][] = [];
  let origin = { x: 0, y: 0 };
  const context = {
    save() {},
    rotate() {},
    restore: () => (origin = { x: 0, y: 0 }),
    translate: (left: number, top: number) => (origin = { x: left, y: top }),
    fillRect: (...rectangle: number[]) => rules.push(rectangle),
    fillText: (text: string, left: number, top: number) => texts.set(text, { x: origin.x + left, y: origin.y + top }),
  };
  paintAxes(context as any, size, { x, y }, {} as any);
  return { texts, rules, box: plotBox(size, y) };
}

test('each figure stands at its value, and the first axis’s on their grid lines', () => {
  const { texts, rules, box } = paint();
  const share = (text: string) => (texts.get(text)!.y - box.top) / box.height;
  expect(['100', '−60', '3.0', '1000002'].map(share)).toEqual([0, 0.8, 0.25, 0.8]);
  expect(rules).toContainEqual([box.left, texts.get('−60')!.y, box.width, 1]);
  const quarter = Math.round(box.left + box.width / 4);
  expect([texts.get('10:00')!.x, texts.get('Monday')!.x]).toEqual([quarter, quarter]);
  expect(rules).toContainEqual([quarter, box.top, 1, box.height]);
});

test('axes take turns left and right, each name outside its own figures', () => {
  const { texts, box } = paint();
  const across = (text: string) => texts.get(text)!.x;
  const places = [0, ...['No unit', '1000002', '°C', '−60'].map(across), box.left, box.left + box.width];
  places.push(across('3.0'), across('mV'), size.width);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
