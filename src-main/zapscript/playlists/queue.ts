import { UserError } from '../../base/index.ts';
import { shuffled } from '../shuffle.ts';
import type { Playlist, PlaylistItem } from './model.ts';

export interface LoadedPlaylist extends Playlist {
  position: number;
  /** It came through a Zap Link, and so do its items. */
  isRemote: boolean;
}

const contentsOf = ({ items }: Playlist): string => JSON.stringify(items.map(({ script }) => script).sort());

/** The playlist that is loaded, and the place in it. */
export class PlaylistQueue {
  #current?: LoadedPlaylist;
  readonly #onChange?: (playlist: LoadedPlaylist | undefined) => void;

  constructor(onChange?: (playlist: LoadedPlaylist | undefined) => void) {
    this.#onChange = onChange;
  }

  get current(): LoadedPlaylist | undefined {
    return this.#current;
  }

  required(): LoadedPlaylist {
    if (!this.#current) throw new UserError('No playlist is loaded. Start one with playlist.play first.');
    return this.#current;
  }

  /** Tells whether this playlist is the loaded one, and has not been edited since. */
  holds(playlist: Playlist): boolean {
    return playlist.id === this.#current?.id && contentsOf(playlist) === contentsOf(this.#current);
  }

  load(playlist: Playlist, { isShuffled, isRemote }: { isShuffled: boolean; isRemote: boolean }): void {
    const items = isShuffled ? [...shuffled(playlist.items)] : playlist.items;
    this.#set({ ...playlist, items, position: 0, isRemote });
  }

  moveTo(position: number): PlaylistItem {
    this.#set({ ...this.required(), position });
    return this.required().items[position]!;
  }

  clear(): void {
    this.#set(undefined);
  }

  /** Makes a copy that a dry run may change. */
  copy(): PlaylistQueue {
    const copy = new PlaylistQueue();
    copy.#current = this.#current;
    return copy;
  }

  #set(playlist: LoadedPlaylist | undefined): void {
    this.#current = playlist;
    this.#onChange?.(playlist);
  }
}
