import fs from 'node:fs';
import path from 'node:path';

import { parseFile } from './rom-file.ts';

/** 256 levels of red, then of green, then of blue. */
export type Curve = Uint8Array;

const curveOf = (shape: (level: number, colour: number) => number): Curve =>
  Uint8Array.from({ length: 768 }, (_, at) => Math.round(255 * shape((at & 0xff) / 255, at >> 8)));

const BUILT_IN: Record<string, () => Curve | undefined> = {
  Off: () => undefined,
  Brighter: () => curveOf((level) => level ** 0.8),
  Darker: () => curveOf((level) => level ** 1.25),
  Contrast: () => curveOf((level) => (level + level * level * (3 - 2 * level)) / 2),
  Warm: () => curveOf((level, colour) => level * [1, 0.94, 0.82][colour]!),
};

/** A MiSTer's gamma file: 256 lines, each with one level or with three, and comments. */
export function parseGamma(text: string): Curve {
  const curve = new Uint8Array(768);
  let count = 0;
  for (const [at, whole] of text.split('\n').entries()) {
    const line = whole.replace(/[#;].*/s, '').trim();
    if (line === '' || count === 256) continue;
    const levels = line
      .replace(/,$/, '')
      .split(',')
      .map((level) => (/^\d+$/.test(level.trim()) ? Number(level) : NaN));
    if (![1, 3].includes(levels.length) || !levels.every((level) => level < 256))
      throw new Error(`line ${at + 1} should have one number from 0 to 255, or three with commas`);
    for (let colour = 0; colour < 3; colour++) curve[256 * colour + count] = levels[colour] ?? levels[0]!;
    count++;
  }
  if (count < 256) throw new Error(`it has ${count} levels; a gamma curve needs 256`);
  return curve;
}

function filesIn(folder: string, depth: number): string[] {
  let names: string[];
  try {
    names = fs.readdirSync(folder);
  } catch {
    // Not a folder, or closed to us: no reason to keep a core from starting.
    return [];
  }
  return names
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => path.join(folder, name))
    .flatMap((file) => (/\.txt$/i.test(file) ? [file] : depth > 0 ? filesIn(file, depth - 1) : []));
}

/** Our own curves, then those of these folders and of the folders in them. A file is read when it is chosen. */
export function gammaCurves(folders: readonly string[]): Map<string, () => Curve | undefined> {
  const curves = new Map(Object.entries(BUILT_IN));
  for (const file of folders.flatMap((folder) => filesIn(folder, 1))) {
    const name = path.parse(file).name;
    curves.set(curves.has(name) ? `${path.basename(path.dirname(file))}/${name}` : name, () =>
      parseFile(file, parseGamma),
    );
  }
  return curves;
}
