import { describe, expect, test } from 'vitest';

import { cutMarks, pagesOf, PAPERS, placesOn } from '../../src-renderer/labels/sheet.ts';

const WIDTH = 85.6;
const HEIGHT = 54;
const MARGIN = 6.35;

describe.each([
  ['A4', 10],
  ['Letter', 9],
])('%s', (paper, perPage) => {
  const { width, height } = PAPERS[paper];
  const isPrintable = (x, y) => x >= MARGIN && y >= MARGIN && x <= width - MARGIN && y <= height - MARGIN;
  const places = placesOn(paper);

  test('holds as many labels as any grid inside the margins, none on another', () => {
    const grid = (across, down) => Math.floor((across - 2 * MARGIN) / WIDTH) * Math.floor((down - 2 * MARGIN) / HEIGHT);
    expect(places.length).toBe(perPage);
    expect(places.length).toBe(Math.max(grid(width, height), grid(height, width)));
    for (const place of places) {
      expect(isPrintable(place.x, place.y) && isPrintable(place.x + WIDTH, place.y + HEIGHT)).toBe(true);
      expect(places.filter(({ x, y }) => Math.abs(x - place.x) < WIDTH && Math.abs(y - place.y) < HEIGHT)).toEqual([
        place,
      ]);
    }
  });

  test('has two printable cut marks for every edge, and none on a label', () => {
    for (let labels = 1; labels <= perPage; labels++) {
      const marks = cutMarks(paper, labels);
      const ends = marks.flatMap((mark) => [mark.slice(0, 2), mark.slice(2)]);
      expect(ends.filter((end) => !isPrintable(...end))).toEqual([]);
      for (const { x, y } of places.slice(0, labels)) {
        for (const edge of [x, x + WIDTH])
          expect(marks.filter(([x1, , x2]) => x1 === edge && x2 === edge)).toHaveLength(2);
        for (const edge of [y, y + HEIGHT])
          expect(marks.filter(([, y1, , y2]) => y1 === edge && y2 === edge)).toHaveLength(2);
        expect(ends.filter(([a, b]) => a >= x && a <= x + WIDTH && b >= y && b <= y + HEIGHT)).toEqual([]);
      }
    }
  });

  test('fills each page before the next', () => {
    const labels = Array.from({ length: 2 * perPage + 1 }, (_, at) => at);
    expect(pagesOf(labels, paper).map(({ length }) => length)).toEqual([perPage, perPage, 1]);
    expect(pagesOf(labels, paper).flat()).toEqual(labels);
    expect(pagesOf(labels.slice(1), paper)).toHaveLength(2);
  });
});
