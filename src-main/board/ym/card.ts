// Puts songs on the SD card in the form that lesson 8's player reads.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { type Card, type Convert, openCard } from '../card/index.ts';
import { type Converted, convertSong, convertYm, MAX_SONG_BYTES, TOO_LARGE } from './convert.ts';

/** The one file that the player opens. */
const PLAYED = 'song.ym';
// A card must know every file's size when it is put in, and a song's is known only once it is converted.
const MAX_SONGS = 200;
const MAX_TOTAL_BYTES = 8 << 20;

/**
 * Makes a `convert` for one call of `openCard`. song.ym is always converted, and other songs up to a limit. One that
 * cannot be read stays as it is, and the card warns of it.
 */
export function convertSongs(): Convert {
  const room = { songs: MAX_SONGS, bytes: MAX_TOTAL_BYTES };
  let hasWarned = false;
  return (name, read) => {
    // macOS keeps a file's attributes in another, whose name starts with "._".
    if (!/\.ym$/i.test(name) || name.startsWith('._')) return undefined;
    if (name.toLowerCase() === PLAYED) return convertYm(name, read());
    if (room.songs-- <= 0 || room.bytes <= 0) {
      if (hasWarned) return undefined;
      hasWarned = true;
      throw new UserError(
        `too many songs for one card, of which only ${PLAYED} is always converted; choose a smaller folder`,
      );
    }
    const given = read();
    room.bytes -= given.length;
    const bytes = convertYm(name, given);
    room.bytes -= bytes.length;
    return bytes;
  };
}

/** Reads and converts a file, or throws a `FileError`. */
export function loadSong(file: string): Converted {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new UserError('not a file; choose a .ym song');
    if (stats.size > MAX_SONG_BYTES) throw new UserError(TOO_LARGE);
    return convertSong(file, fs.readFileSync(file));
  } catch (error) {
    throw FileError.at(file, error);
  }
}

/** A card that holds nothing but this song, converted, as song.ym. */
export function openSongCard(file: string): Card {
  const { bytes } = loadSong(file);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-song-'));
  try {
    // The card keeps a converted file in memory, so an empty one need stand for it only while the card is opened.
    const placeholder = path.join(folder, PLAYED);
    fs.writeFileSync(placeholder, '');
    fs.utimesSync(placeholder, 0, 0);
    return openCard(folder, { convert: () => bytes });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
