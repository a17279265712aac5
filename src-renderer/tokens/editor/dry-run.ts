import { watch } from 'vue';

import type { DryRun, Tile } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { type Asked, asked } from '../../ui/asked.ts';
import { useTokens } from '../tokens.ts';

export interface Preview extends DryRun {
  /** The text that it speaks of, which trails the field for a moment. */
  script: string;
  /** By the launches' ids. */
  tiles: Map<number, Tile>;
}

const PAUSE = 150;
const MAX_COVERS = 12;

async function preview(script: string): Promise<Preview> {
  const dryRun = script.trim() === '' ? { steps: [] } : await call('rehearse', script);
  const ids = [...new Set(dryRun.steps.flatMap(({ launch }) => launch?.id ?? []))].slice(0, MAX_COVERS);
  // A game that has just gone from the library does without its picture.
  const games = await Promise.all(ids.map((id) => call('gameDetails', id).catch(() => undefined)));
  return { ...dryRun, script, tiles: new Map(games.flatMap((game, at) => (game ? [[ids[at]!, game]] : []))) };
}

/** What a script would do, asked again whenever typing pauses or the world changes. */
export function useDryRun(script: () => string): Asked<Preview> {
  const tokens = useTokens();
  const answer = asked(() => preview(script()));
  void answer.refresh();
  watch([script, () => tokens.edition], (_now, _before, onCleanup) => {
    const timer = setTimeout(answer.refresh, PAUSE);
    onCleanup(() => clearTimeout(timer));
  });
  return answer;
}
