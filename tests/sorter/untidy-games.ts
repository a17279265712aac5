// Made-up games in the shapes that collectors have, and a judge of whether each is whole that shares no code with the
// sorter.

import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';

import { cueSheet, dat, rom, unzip, zip } from '../support/collection.ts';

const CONSOLES = {
  snes: 'Nintendo - Super Nintendo Entertainment System',
  gb: 'Nintendo - Game Boy',
  psx: 'Sony - PlayStation',
  dreamcast: 'Sega - Dreamcast',
};
const SHAPES = ['cart', 'namesake', 'msu', 'cue', 'zippedCue', 'cloneCd', 'gdi', 'discs', 'eboot'];

export const gameRecipe = fc.record({
  shape: fc.constantFrom(...SHAPES),
  // Few names, so that games meet.
  title: fc.constantFrom('Saga', 'Tōkyō', 'Quest: End', '#1 Kart'),
  region: fc.constantFrom('USA', 'Europe'),
  isRightlyNamed: fc.boolean(),
  isListed: fc.boolean(),
  hasSave: fc.boolean(),
  hasExtra: fc.boolean(),
  isTwice: fc.boolean(),
  tracks: fc.integer({ min: 1, max: 3 }),
  spelling: fc.constantFrom('exact', 'upper', 'windows', 'decomposed'),
  folder: fc.constantFrom('', 'own', 'console'),
});

const SPELLINGS = {
  exact: (name) => name,
  upper: (name) => name.toUpperCase(),
  windows: (name) => `C:\\Rips\\${name}`,
  decomposed: (name) => name.normalize('NFD'),
};

function cueDisc(stem, listedName, { tracks: count, spelling }, bytesOf) {
  const namesFor = (base) =>
    Array.from({ length: count }, (_, at) => `${base}${count > 1 ? ` (Track ${at + 1})` : ''}.bin`);
  const tracks = namesFor(stem).map((_, at) => bytesOf(`${listedName} track ${at}`));
  const filesFor = (base, spell) => ({
    [`${base}.cue`]: Buffer.from(cueSheet(...namesFor(base).map(spell))),
    ...Object.fromEntries(namesFor(base).map((name, at) => [name, tracks[at]])),
  });
  return {
    tracks,
    files: filesFor(stem, SPELLINGS[spelling]),
    listed: { [listedName]: filesFor(listedName, SPELLINGS.exact) },
  };
}

/** Gives a game's files, its DAT entries, and its `units`: the ROMs or discs that make it, each with its sidecars. */
function shapeOf(recipe, stem, name, bytesOf) {
  const { shape, hasExtra } = recipe;
  const main = bytesOf('main');
  const besides = (sidecars) => Object.fromEntries(Object.entries(sidecars).map(([end, bytes]) => [stem + end, bytes]));
  if (shape === 'cart' || shape === 'namesake' || shape === 'msu') {
    const [system, extension] = shape === 'namesake' ? ['gb', '.gb'] : ['snes', '.sfc'];
    const sidecars = shape === 'msu' ? { '.msu': bytesOf('msu'), '-1.pcm': bytesOf('pcm') } : {};
    const files = { [stem + extension]: main, ...besides(sidecars) };
    return { system, files, listed: { [name]: { [name + extension]: main } }, units: [{ tracks: [main], sidecars }] };
  }
  if (shape === 'eboot') {
    const tracks = [main, bytesOf('keys')];
    const files = { [`${stem} Mini/EBOOT.PBP`]: main, [`${stem} Mini/KEYS.BIN`]: tracks[1] };
    return { system: 'psx', files, listed: {}, units: [{ tracks, isFolder: true, sidecars: {} }], hasNoSave: true };
  }
  if (shape === 'cloneCd') {
    const sidecars = { '.ccd': bytesOf('ccd'), '.sub': bytesOf('sub') };
    const files = { [`${stem}.img`]: main, [`${stem}.cue`]: cueSheet(`${stem}.img`), ...besides(sidecars) };
    return { system: 'psx', files, listed: {}, units: [{ tracks: [main], hasSheet: true, sidecars }] };
  }
  if (shape === 'gdi') {
    const tracks = [main, bytesOf('audio')];
    const sheet = Buffer.from('2\n1 0 4 2352 track01.bin 0\n2 600 0 2352 track02.raw 0\n');
    const own = { 'track01.bin': main, 'track02.raw': tracks[1] };
    const files = Object.fromEntries(
      Object.entries({ 'disc.gdi': sheet, ...own }).map(([file, bytes]) => [`${stem}/${file}`, bytes]),
    );
    const listed = { [name]: { [`${name}.gdi`]: sheet, ...own } };
    return {
      system: 'dreamcast',
      files,
      listed,
      units: [{ tracks, hasSheet: true, sidecars: {} }],
      saveStem: `${stem}/disc`,
    };
  }
  if (shape === 'discs') {
    const discs = [1, 2].map((number) => cueDisc(`${stem} CD${number}`, `${name} (Disc ${number})`, recipe, bytesOf));
    const folder = hasExtra ? '.discs/' : '';
    const files = Object.fromEntries(
      discs.flatMap((disc) => Object.entries(disc.files)).map(([file, bytes]) => [folder + file, bytes]),
    );
    files[`${stem}.m3u`] = [1, 2].map((number) => `./${folder}${stem} CD${number}.cue|Disc ${number}\n`).join('');
    const units = discs.map(({ tracks }) => ({ tracks, hasSheet: true, sidecars: {} }));
    return { system: 'psx', files, listed: { ...discs[0].listed, ...discs[1].listed }, units, hasPlaylist: true };
  }
  const { tracks, files, listed } = cueDisc(stem, name, recipe, bytesOf);
  const sidecars = hasExtra ? { '.sbi': bytesOf('sbi') } : {};
  const own = shape === 'cue' ? files : { [`${stem}.zip`]: zip(files) };
  return {
    system: 'psx',
    files: { ...own, ...besides(sidecars) },
    listed,
    units: [{ tracks, hasSheet: true, sidecars }],
  };
}

/** Gives the files of a folder `in` and, unless `datKind` is `none`, of `dats`; and the games that are in it. */
export function untidyGames(recipes, datKind) {
  const files = {};
  const listings = {};
  const games = [];
  const stems = new Set();
  for (const [index, recipe] of recipes.entries()) {
    const name = `${recipe.title} (${recipe.region})`;
    const stem = recipe.isRightlyNamed ? name : recipe.title.toLowerCase();
    const game = shapeOf(recipe, stem, name, (label) => rom(`${index} ${label}`, 512));
    const first = { '': 'in', own: `in/game ${index}`, console: `in/${game.system}` }[recipe.folder];
    if (stems.has(`${first}/${stem}`)) continue;
    stems.add(`${first}/${stem}`);
    if (recipe.hasSave && !game.hasNoSave) game.save = rom(`${index} save`, 64);
    for (const folder of recipe.isTwice ? [first, `in/backup ${index}`] : [first]) {
      for (const [file, bytes] of Object.entries(game.files)) files[`${folder}/${file}`] = bytes;
      if (game.save) files[`${folder}/${game.saveStem ?? stem}.srm`] = game.save;
    }
    for (const [entry, roms] of Object.entries(recipe.isListed ? game.listed : {})) {
      // libretro's DATs list only the first track of a disc.
      const tracks = Object.entries(roms).filter(([file]) => !/\.(cue|gdi)$/.test(file));
      (listings[game.system] ??= {})[entry] ??= datKind === 'oneTrack' ? Object.fromEntries(tracks.slice(0, 1)) : roms;
    }
    games.push(game);
  }
  for (const [system, name] of datKind === 'none' ? [] : Object.entries(CONSOLES))
    files[`dats/${system}.dat`] = dat(name, listings[system] ?? {});
  return { files, games };
}

const plain = (name) => name.normalize().toLowerCase();
const withoutExtension = (name) => name.replace(/\.\w+$/, '');

/** The files below some folders, with each zip's entries below the zip's own path. */
export class Judge {
  #files = new Map();

  constructor(...folders) {
    for (const folder of folders.filter(fs.existsSync)) {
      for (const name of fs.readdirSync(folder, { recursive: true })) {
        const file = path.join(folder, name);
        if (fs.statSync(file).isDirectory()) continue;
        const bytes = fs.readFileSync(file);
        this.#files.set(plain(file), bytes);
        for (const [entry, inner] of Object.entries(file.endsWith('.zip') ? unzip(bytes) : {}))
          this.#files.set(plain(`${file}/${entry}`), inner);
      }
    }
  }

  list = () => [...this.#files.keys()];

  holders = (bytes) => [...this.#files].filter(([, held]) => held.equals(bytes)).map(([file]) => file);

  #named(sheet) {
    const lines = this.#files.get(sheet).toString().split(/\r?\n/);
    const pattern = { '.cue': /^FILE "(.*)"/, '.gdi': /^\d+ \d+ \d+ \d+ "?(.*?)"? \d+$/, '.m3u': /^([^#|][^|]*)/ }[
      path.extname(sheet)
    ];
    const names = lines.flatMap((line) => pattern.exec(line)?.[1] ?? []);
    return names.map((name) => plain(path.join(path.dirname(sheet), name.replace(/^.*\\/, ''))));
  }

  #ending = (...extensions) => [...this.#files.keys()].filter((file) => extensions.includes(path.extname(file)));

  /** Gives the paths by which a file can be started: its own, and that of its zip. */
  #startedAs = (file) => [file, ...(/^(.*\.zip)\//.exec(file)?.slice(1) ?? [])];

  #hasBeside = (file, end, bytes) =>
    this.#startedAs(file).some((started) => this.#files.get(withoutExtension(started) + end)?.equals(bytes));

  /** Gives the copies of a ROM or disc that would run, each as the file that starts it and all its tracks. */
  copiesOf({ tracks, hasSheet, isFolder, sidecars }) {
    const candidates = hasSheet
      ? this.#ending('.cue', '.gdi').map((sheet) => ({ file: sheet, tracks: this.#named(sheet) }))
      : this.holders(tracks[0]).map((file) => ({
          file,
          tracks: isFolder ? [file, `${path.dirname(file)}/keys.bin`] : [file],
        }));
    return candidates.filter(
      (copy) =>
        copy.tracks.length === tracks.length &&
        copy.tracks.every((track, at) => this.#files.get(track)?.equals(tracks[at])) &&
        Object.entries(sidecars).every(([end, bytes]) => this.#hasBeside(copy.file, end, bytes)),
    );
  }

  /** Gives the playlists that list all of a game's discs, in order. */
  playlistsOf({ units }) {
    const starts = units.map((unit) => this.copiesOf(unit).flatMap(({ file }) => this.#startedAs(file)));
    return this.#ending('.m3u').filter((playlist) => {
      const discs = this.#named(playlist);
      return discs.length === units.length && discs.every((disc, at) => starts[at].includes(disc));
    });
  }

  /** Tells whether a game's save lies beside a copy of it, under its name or, beside another save, with a checksum. */
  hasSave(game) {
    const starts = game.hasPlaylist ? this.playlistsOf(game) : this.copiesOf(game.units[0]).map(({ file }) => file);
    const stems = starts.flatMap(this.#startedAs).map(withoutExtension);
    return this.holders(game.save).some((save) => stems.includes(save.replace(/(\.[\da-f]{8})?\.srm$/, '')));
  }
}
