import { defineStore } from 'pinia';
import { computed, ref } from 'vue';

import type { PlaylistItem } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import { SerialQueue } from '../../../src-shared/serial-queue.ts';
import { useTokens } from '../tokens.ts';

export type Use = 'play' | 'shuffle' | 'open';

const MAX_TAG_BYTES = 8192;

/** The saved playlists. An edit shows at once, and is written behind it. */
export const usePlaylists = defineStore('playlists', () => {
  const app = useApp();
  const tokens = useTokens();
  const unwritten = new Map<string, PlaylistItem[]>();
  const writes = new SerialQueue();
  let edits = 0;

  const all = asyncValue(async () => {
    for (;;) {
      const seen = edits;
      await writes.idle();
      const saved = await call('savedPlaylists');
      if (seen === edits) return saved;
    }
  });
  const chosenName = ref('');
  const chosen = computed(() => all.value?.find(({ name }) => name === chosenName.value) ?? all.value?.[0]);

  /** Edits that come faster than the disk are written as one. */
  function setItems(items: PlaylistItem[]): Promise<void> {
    const { name } = chosen.value!;
    edits++;
    all.value = all.value!.map((one) => (one.name === name ? { ...one, items } : one));
    unwritten.set(name, items);
    const written = writes.run(async () => {
      const latest = unwritten.get(name);
      unwritten.delete(name);
      if (latest) await call('savePlaylist', { name, was: name, items: latest });
    });
    written.catch(all.refresh);
    return written;
  }

  function move(from: number, to: number): Promise<void> {
    const { items } = chosen.value!;
    return setItems(items.toSpliced(from, 1).toSpliced(to, 0, items[from]!));
  }

  /** Makes a playlist, or with `isRenaming` gives the chosen one this name. */
  async function name(wanted: string, isRenaming: boolean): Promise<void> {
    await writes.idle();
    const old = isRenaming ? chosen.value : undefined;
    await call('savePlaylist', { name: wanted, was: old?.name, items: old?.items ?? [] });
    await all.refresh();
    chosenName.value = wanted;
  }

  async function remove(): Promise<void> {
    const { name } = chosen.value!;
    const text = 'Its games stay in the library, but a token that names its file will no longer work.';
    if (!(await app.confirm({ title: `Delete “${name}”?`, text, yes: 'Delete', isDangerous: true }))) return;
    await writes.idle();
    await call('deletePlaylist', name).finally(all.refresh);
  }

  async function scriptFor(use: Use, form: 'byFile' | 'inline'): Promise<string> {
    // The inline form is made from the file.
    await (form === 'inline' ? all.refresh() : writes.idle());
    return call('writeCommand', {
      name: use === 'open' ? 'playlist.open' : 'playlist.play',
      args: [chosen.value![form]],
      advanced: use === 'shuffle' ? { mode: 'shuffle' } : {},
    });
  }

  const start = async (use: Use): Promise<unknown> => tokens.run(await scriptFor(use, 'byFile'));

  /** The write dialog takes the inline form if that fits on the tag. */
  async function write(): Promise<void> {
    await all.refresh();
    const byFile = await scriptFor('play', 'byFile');
    // Far beyond any tag, the inline form may also be more than a command can be made of.
    const script = chosen.value!.inline.length > MAX_TAG_BYTES ? undefined : await scriptFor('play', 'inline');
    tokens.toWrite = { title: chosen.value!.name, kind: 'Playlist', script: script ?? byFile, byFile };
  }

  return { all, chosenName, chosen, setItems, move, name, remove, scriptFor, start, write };
});
