import type { System } from './system.ts';
import { SYSTEMS } from './table.ts';

const PATTERNS = SYSTEMS.map((system) => ({
  system,
  pattern: new RegExp(`(?<![a-z0-9])(?:${system.datName.source})(?![a-z0-9])`),
}));

/**
 * Finds the console named first in `text` (the result of `words`), since what follows may name another. Of those that
 * start at the same word the longest wins, so "game boy color" beats "game boy" in any order of rows.
 */
export function firstNamed(text: string): System | undefined {
  let best: { system: System; start: number; length: number } | undefined;
  for (const { system, pattern } of PATTERNS) {
    const match = pattern.exec(text);
    if (!match) continue;
    const found = { system, start: match.index, length: match[0].length };
    if (!best || found.start < best.start || (found.start === best.start && found.length > best.length)) best = found;
  }
  return best?.system;
}
