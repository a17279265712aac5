import { defineStore } from 'pinia';
import { computed, ref } from 'vue';

import type { LibraryQuery, Tile } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { count } from '../../ui/format.ts';
import { useTokens } from '../tokens.ts';

export interface BatchItem {
  title: string;
  script: string;
  gameId?: number;
  state: 'waiting' | 'skipped' | 'written';
  /** The tag that holds it. */
  uid?: string;
}

const MAX_BATCH_TOKENS = 500;
const PAGE = 100;

/** The list that is written one tag after another. It lasts until the app closes. */
export const useBatch = defineStore('batch', () => {
  const app = useApp();
  const items = ref<BatchItem[]>([]);
  const isWriting = ref(false);
  const written = computed(() => items.value.filter(({ state }) => state === 'written'));
  const next = computed(() => items.value.find(({ state }) => state === 'waiting'));

  /** A script that is in the list already is not added again. */
  function add(more: Omit<BatchItem, 'state'>[]): void {
    const scripts = new Set(items.value.map(({ script }) => script));
    const fresh = more.filter(({ script }) => !scripts.has(script) && scripts.add(script));
    const room = MAX_BATCH_TOKENS - items.value.length;
    items.value.push(...fresh.slice(0, room).map((item) => ({ ...item, state: 'waiting' as const })));
    if (fresh.length > room)
      app.notify(`A batch holds ${count(MAX_BATCH_TOKENS, 'token')}, so the rest were left out.`, true);
    else if (fresh.length === 0) app.notify('That is in the batch already.');
  }

  async function addMatching(query: LibraryQuery): Promise<void> {
    const games: Tile[] = [];
    // More than fit, so that `add` can tell that some were left out.
    for (let offset = 0; games.length === offset && offset <= MAX_BATCH_TOKENS; offset += PAGE)
      games.push(...(await call('tiles', { query, offset, limit: PAGE })));
    const found = games.map(async ({ id, title }) => ({ title, script: await call('scriptForGame', id), gameId: id }));
    add(await Promise.all(found));
  }

  /** What was skipped gets another turn. */
  function start(): void {
    for (const item of items.value) if (item.state === 'skipped') item.state = 'waiting';
    isWriting.value = true;
  }

  function print(): void {
    useTokens().toPrint = items.value.map(({ title, script, gameId }) => ({ title, script, gameId }));
  }

  return { items, isWriting, written, next, add, addMatching, start, print };
});
