import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';

export const temporaryFolder = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-test-')));

/** Made-up bytes that depend only on the label. */
export const rom = (label, size = 1024) => createHash('shake256', { outputLength: size }).update(label).digest();

export const crcOf = (bytes) => zlib.crc32(bytes).toString(16).padStart(8, '0');

/** A cue sheet that names these tracks, with Windows' line ends, as Redump writes them. */
export const cueSheet = (...tracks) =>
  tracks
    .map((track, at) => `FILE "${track}" BINARY\r\n  TRACK 0${at + 1} MODE2/2352\r\n    INDEX 01 00:00:00\r\n`)
    .join('');

export function writeFiles(folder, files) {
  for (const [name, bytes] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), bytes);
  }
}

/** Every file below a folder, by relative path. */
export function readFiles(folder) {
  if (!fs.existsSync(folder)) return {};
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name))]));
}

export const listFiles = (folder) => Object.keys(readFiles(folder));

/** Records all that undo must restore: files with their contents, times and permissions, links, and folders. */
export function snapshot(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const file = path.join(folder, name);
      const stats = fs.lstatSync(file);
      if (stats.isSymbolicLink()) return `${name} -> ${fs.readlinkSync(file)}`;
      if (stats.isDirectory()) return `${name}/`;
      return `${name} ${crcOf(fs.readFileSync(file))} ${Math.floor(stats.mtimeMs / 1000)} ${stats.mode.toString(8)}`;
    });
}

/** An ordinary zip, written apart from the product's own writer. */
export function zip(files) {
  const bodies = [];
  const directory = [];
  let offset = 0;
  for (const [entry, data] of Object.entries(files)) {
    const name = Buffer.from(entry);
    const bytes = Buffer.from(data);
    const packed = zlib.deflateRawSync(bytes, { level: 1 });
    const fields = Buffer.alloc(26);
    for (const [value, at] of [[20, 0], [0x800, 2], [8, 4], [0x21, 8], [name.length, 22]]) fields.writeUInt16LE(value, at); // prettier-ignore
    for (const [value, at] of [[zlib.crc32(bytes), 10], [packed.length, 14], [bytes.length, 18]]) fields.writeUInt32LE(value, at); // prettier-ignore
    const tail = Buffer.alloc(14);
    tail.writeUInt32LE(offset, 10);
    bodies.push(Buffer.from('PK\x03\x04'), fields, name, packed);
    directory.push(Buffer.from('PK\x01\x02\x14\x00'), fields, tail, name);
    offset += 30 + name.length + packed.length;
  }
  const central = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(directory.length / 4, 8);
  end.writeUInt16LE(directory.length / 4, 10);
  end.writeUInt32LE(central.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, central, end]);
}

/** A zip's entries, by name. */
export function unzip(bytes) {
  const end = bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  const files = {};
  for (let at = bytes.readUInt32LE(end + 16), left = bytes.readUInt16LE(end + 10); left > 0; left--) {
    const nameSize = bytes.readUInt16LE(at + 28);
    const local = bytes.readUInt32LE(at + 42);
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    files[bytes.toString('utf8', at + 46, at + 46 + nameSize)] = zlib.inflateRawSync(
      bytes.subarray(start, start + bytes.readUInt32LE(at + 20)),
    );
    at += 46 + nameSize + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  return files;
}

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** A Logiqx DAT. `games` maps a file's name to its bytes, for a game of one ROM, or a game's name to such a map. */
export function dat(name, games) {
  const romXml = ([file, bytes]) =>
    `<rom name="${escape(file)}" size="${bytes.length}" crc="${crcOf(bytes)}" sha1="${createHash('sha1').update(bytes).digest('hex')}"/>`;
  const gameXml = ([key, value]) => {
    const [game, roms] = Buffer.isBuffer(value) ? [key.replace(/\.\w+$/, ''), { [key]: value }] : [key, value];
    return `<game name="${escape(game)}">${Object.entries(roms).map(romXml).join('')}</game>\n`;
  };
  return `<?xml version="1.0"?>\n<datafile>\n<header><name>${escape(name)}</name></header>\n${Object.entries(games).map(gameXml).join('')}</datafile>\n`;
}

const TITLES = [
  'Moon Courier',
  'Harbour Lights',
  'Café Racer',
  'Paper Dragon - The Lost Fold',
  'Iron Orchard',
  'Tidepool',
  'Clockwork Fox',
  'Neon Lanterns II',
  'Sky Shepherd',
  'Deep Thaw',
  'Little Comet, The',
  'Quarry Kings',
];
const CONSOLES = {
  'Nintendo - Game Boy': '.gb',
  'Nintendo - Super Nintendo Entertainment System': '.sfc',
  'Sega - Mega Drive - Genesis': '.md',
};

/**
 * `dats/` and an untidy `roms/`: 12 titles on 3 consoles, each in a USA and a Europe version. Of the 72 games, the
 * USA version of the first title of each console is missing. A text file and a cut-off zip lie among them.
 */
export function untidyCollection(folder, size = 4096) {
  const files = {
    'roms/notes.txt': 'Not a ROM.',
    'roms/Downloads/unfinished.zip': zip({ 'a.gb': rom('cut') }).subarray(0, 300),
  };
  for (const [console, extension] of Object.entries(CONSOLES)) {
    const names = TITLES.flatMap((title) => ['USA', 'Europe'].map((region) => `${title} (${region})${extension}`));
    const games = Object.fromEntries(names.map((name) => [name, rom(name, size)]));
    files[`dats/${console}.dat`] = dat(console, games);
    names.slice(1).forEach((name, at) => {
      const id = crcOf(Buffer.from(name));
      if (at % 2) files[`roms/Downloads/${id}.zip`] = zip({ [name]: games[name] });
      else files[`roms/old drive [2019]/dump ${id}.bin`] = games[name];
    });
  }
  writeFiles(folder, files);
}
