import { watch } from 'vue';

import type { DryRun, Tile } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { type AsyncValue, asyncValue } from '../../ui/async-value.ts';
import { useTokens } from '../tokens.ts';

export interface Preview extends DryRun {
  /** The script that was dry-run, which lags behind the field while the user types. */
  script: string;
  /** By the launches' ids. */
  tiles: Map<number, Tile>;
}

const PAUSE_MS = 150;
const MAX_COVERS = 12;

async function preview(script: string): Promise<Preview> {
  const dryRun = script.trim() === '' ? { steps: [] } : await call('dryRun', script);
  const ids = [...new Set(dryRun.steps.flatMap(({ launch }) => launch?.id ?? []))].slice(0, MAX_COVERS);
  // A game that has just gone from the library does without its picture.
  const games = await Promise.all(ids.map((id) => call('gameDetails', id).catch(() => undefined)));
  return { ...dryRun, script, tiles: new Map(games.flatMap((game, at) => (game ? [[ids[at]!, game]] : []))) };
}

/** Dry-runs a script whenever typing pauses, or the library, game or playlist changes. */
export function useDryRun(script: () => string): AsyncValue<Preview> {
  const tokens = useTokens();
  const answer = asyncValue(() => preview(script()));
  void answer.refresh();
  watch([script, () => tokens.revision], (_now, _before, onCleanup) => {
    const timer = setTimeout(answer.refresh, PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });
  return answer;
}
