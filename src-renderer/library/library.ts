import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowReactive, shallowRef, watch } from 'vue';

import type { LibraryFolder, LibraryQuery, SystemCounts, Tile } from '../../src-preload/contract.ts';
import { bridge, call } from '../ui/api.ts';
import { asyncValue } from '../ui/async-value.ts';
import { choosePaths } from '../ui/choose.ts';

const PAGE = 60;
const PAGES_KEPT = 20;

/** Holds the titles that match the query, fetched a page at a time as the grid asks for them. */
export const useLibrary = defineStore('library', () => {
  const query = reactive<LibraryQuery & { text: string; tags: string[] }>({ text: '', tags: [] });
  const isIndexing = ref(false);
  const folders = shallowRef<LibraryFolder[]>([]);
  const counts = shallowRef<SystemCounts>();
  /** The query that `counts` and the pages answer, which trails `query` for a moment. */
  const shown = shallowRef<LibraryQuery>({});
  const pages = shallowReactive(new Map<number, Tile[]>());
  const requested = new Set<number>();
  /** Where the grid's focus is, so that it is there again after a game or another screen. */
  const cursor = ref(0);
  let revision = 0;

  const all = computed(() => counts.value?.systems.reduce((sum, { tiles }) => sum + tiles, 0) ?? 0);
  const total = computed(() => {
    const { view, system } = shown.value;
    if (view) return counts.value?.[view] ?? 0;
    return system ? (counts.value?.systems.find((counted) => counted.system === system)?.tiles ?? 0) : all.value;
  });
  const filters = computed(() => query.tags.length + Number(!!query.verifiedOnly));

  const fetchPage = (of: LibraryQuery, page: number): Promise<Tile[]> =>
    call('tiles', { query: of, offset: page * PAGE, limit: PAGE });

  async function load(): Promise<void> {
    const wanted = { ...query, tags: [...query.tags] };
    const isSame = JSON.stringify(wanted) === JSON.stringify(shown.value);
    // The pages in sight are replaced in one step, so that the grid neither blinks nor loses its focus.
    const numbers = isSame ? [...new Set([Math.floor(cursor.value / PAGE), ...[...pages.keys()].slice(-3)])] : [0];
    const [found, known, ...fresh] = await Promise.all([
      call('systemCounts', wanted),
      call('libraryFolders'),
      ...numbers.map((page) => fetchPage(wanted, page)),
    ]);
    // A cursor that has been moved stays on its game when others come or go before it.
    const chosen =
      isSame && cursor.value > 0 ? pages.get(Math.floor(cursor.value / PAGE))?.[cursor.value % PAGE] : undefined;
    revision++;
    counts.value = found;
    folders.value = known;
    if (!isSame) {
      shown.value = wanted;
      cursor.value = 0;
    }
    requested.clear();
    pages.clear();
    numbers.forEach((page, at) => pages.set(page, fresh[at]!));
    for (const [page, tiles] of pages) {
      const place = tiles.findIndex(({ id }) => id === chosen?.id);
      if (place >= 0) cursor.value = page * PAGE + place;
    }
    cursor.value = Math.max(0, Math.min(cursor.value, total.value - 1));
    // A search that finds nothing on this list, but does elsewhere, should show that.
    if (total.value === 0 && all.value > 0 && (wanted.system || (wanted.view && wanted.text))) showList({});
  }

  const loading = asyncValue(load);
  const { refresh } = loading;
  const failure = computed(() => loading.failure);

  /** Undefined until its page has come. */
  function tileAt(index: number): Tile | undefined {
    const page = Math.floor(index / PAGE);
    const mine = revision;
    if (!pages.has(page) && !requested.has(page)) {
      requested.add(page);
      void fetchPage(shown.value, page).then((tiles) => {
        if (mine !== revision) return;
        requested.delete(page);
        if (pages.set(page, tiles).size > PAGES_KEPT) pages.delete(pages.keys().next().value!);
      });
    }
    return pages.get(page)?.[index % PAGE];
  }

  function showList({ system, view }: Pick<LibraryQuery, 'system' | 'view'>): void {
    Object.assign(query, { system, view });
  }

  function clearSearch(): void {
    Object.assign(query, { text: '', tags: [], verifiedOnly: undefined });
  }

  async function toggleFavourite({ id, favourite }: Tile): Promise<void> {
    await call('setFavourite', { id, favourite: !favourite });
    await refresh();
  }

  async function addFolders(): Promise<boolean> {
    const chosen = await choosePaths('folders', 'Choose a folder of games');
    if (chosen.length > 0) await call('addLibraryFolders', chosen);
    await refresh();
    return chosen.length > 0;
  }

  bridge.on('indexing', (value) => (isIndexing.value = value));
  bridge.on('libraryChanged', refresh);
  watch(query, refresh, { immediate: true });

  return {
    query,
    shown,
    cursor,
    isIndexing,
    failure,
    folders,
    counts,
    all,
    total,
    filters,
    tileAt,
    refresh,
    showList,
    clearSearch,
    toggleFavourite,
    addFolders,
  };
});
