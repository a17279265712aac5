import fs from 'node:fs';
import path from 'node:path';

import { rom } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

/** Files with contents of their own, by name. */
export const roms = (...names) => Object.fromEntries(names.map((name) => [name, rom(name)]));

export const cue = (...tracks) =>
  tracks.map((track, at) => `FILE "${track}" BINARY\n  TRACK 0${at + 1} MODE2/2352\n    INDEX 01 00:00:00\n`).join('');

/** A sandbox whose folder `roms` is in the library, and has been indexed. */
export async function indexed(files) {
  const box = sandbox(files);
  fs.mkdirSync(box.at('roms'), { recursive: true });
  box.services.library.add(box.at('roms'));
  await box.services.library.scan();
  return {
    ...box,
    get library() {
      return box.services.library;
    },
    scan: () => box.services.library.scan(),
    verify: (more = {}) => box.services.library.verify({ ...box.services.fileWork({}), ...more }),
    titles: (query = {}) => box.services.library.browsing.tiles(query).map(({ title }) => title),
    listing: () => box.services.library.browsing.tiles().map(({ system, title }) => `${system}/${title}`),
    tile: (text) => box.services.library.browsing.tiles({ text })[0],
    changeSettings: (changes) => box.services.settings.write({ ...box.services.settings.read(), ...changes }),
    move(from, to) {
      fs.mkdirSync(path.dirname(box.at(to)), { recursive: true });
      fs.renameSync(box.at(from), box.at(to));
    },
  };
}
