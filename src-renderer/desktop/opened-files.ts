import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

import type { Dropped } from '../../src-preload/contract.ts';
import { useProfiles } from '../sort/profiles.ts';
import { call } from '../ui/api.ts';
import { type Screen, useApp } from '../ui/app.ts';

/** Handles files that are dropped or opened. If they could mean two things the user is asked: a watched profile moves files. */
export const useOpenedFiles = defineStore('openedFiles', () => {
  const app = useApp();
  const undecided = shallowRef<Dropped>();

  function leaveFor(screen: Screen): void {
    undecided.value = undefined;
    app.goTo(screen);
  }

  async function play({ files: [file] }: Dropped): Promise<void> {
    undecided.value = undefined;
    await call('playFile', file!);
  }

  function sort({ dats, folders, files }: Dropped): void {
    const profiles = useProfiles();
    profiles.addPaths('input', [...folders, ...files]);
    profiles.addPaths('dat', dats);
    leaveFor('sort');
  }

  async function addToLibrary({ folders }: Dropped): Promise<void> {
    leaveFor('library');
    await call('addLibraryFolders', folders);
  }

  /** From the file manager, or the menu. */
  async function open(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    const found = await call('examinePaths', paths);
    if (found.title) await play(found);
    else undecided.value = found;
  }

  async function drop(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    const found = await call('examinePaths', paths);
    if (app.session) undecided.value = found;
    else if (app.screen === 'sort') sort(found);
    else if (app.screen === 'library' && found.title) await play(found);
    else undecided.value = found;
  }

  return { undecided, open, drop, play, sort, addToLibrary };
});
