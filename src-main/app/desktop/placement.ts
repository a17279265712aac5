import fs from 'node:fs';
import path from 'node:path';

import * as v from 'valibot';

import { writeWhole } from '../../files/index.ts';

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Where the window is when it is not maximised. Without `x` and `y` the system chooses. */
export type Placement = Partial<Area> & Pick<Area, 'width' | 'height'> & { isMaximised: boolean };

export const MIN_WINDOW_SIZE = { width: 960, height: 560 };
const USUAL = { width: 1280, height: 800, isMaximised: false };

const pixels = v.pipe(v.number(), v.integer(), v.minValue(-1e6), v.maxValue(1e6));
const Stored = v.object({ x: pixels, y: pixels, width: pixels, height: pixels, isMaximised: v.boolean() });

// Not in the settings, which people edit and carry to other machines.
const fileIn = (home: string): string => path.join(home, 'window', 'placement.json');

const shared = (a: Area, b: Area): number =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

/** Wholly on the screen that has most of it. If that one is gone, in the middle of the first, which is the main one. */
export function fitted(wanted: Placement, screens: readonly Area[]): Placement {
  const old = { x: Infinity, y: Infinity, ...wanted };
  const best = screens.filter((one) => shared(old, one) > 0).sort((a, b) => shared(old, b) - shared(old, a))[0];
  const screen = best ?? screens[0];
  if (!screen) return USUAL;
  const width = Math.max(MIN_WINDOW_SIZE.width, Math.min(wanted.width, screen.width));
  const height = Math.max(MIN_WINDOW_SIZE.height, Math.min(wanted.height, screen.height));
  const along = (at: number, start: number, spare: number): number =>
    Math.max(start, best ? Math.min(at, start + spare) : start + Math.floor(spare / 2));
  const x = along(old.x, screen.x, screen.width - width);
  const y = along(old.y, screen.y, screen.height - height);
  return { x, y, width, height, isMaximised: wanted.isMaximised };
}

export function lastPlacement(home: string): Placement {
  try {
    return v.parse(Stored, JSON.parse(fs.readFileSync(fileIn(home), 'utf8')));
  } catch {
    return USUAL;
  }
}

export function keepPlacement(home: string, placement: Placement): void {
  writeWhole(fileIn(home), [JSON.stringify(placement)]);
}
