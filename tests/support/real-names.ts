import fs from 'node:fs';
import path from 'node:path';

import { crcOf, cueSheet, rom, writeFiles, zip } from './collection.ts';
import { shared } from './shared.ts';

const NES_HEADER = Buffer.from('NES\x1a\x01\0\0\0\0\0\0\0\0\0\0\0', 'latin1');
const CLRMAMEPRO_ROM = /(rom \( name ("[^\n]*?"|\S+)) size (\d+) crc (\w+)(?: md5 \w+)?(?: sha1 \w+)?/g;
const XML_GAME = /<game name="(\w+)"[^]*?<\/game>/g;
const XML_ROM = /(<rom name="([^"]+)"[^>]*?) size="\d+" crc="(\w+)"(?: sha1="\w+")?/g;

/** Gives a DAT of one file an entry, with made-up checksums. A dump that it lists twice is still one dump. */
function remakeFiles(text, isOwned, files) {
  let lastNes;
  return text.replace(CLRMAMEPRO_ROM, (_, start, quoted, size, crc) => {
    const name = quoted.replace(/^"|"$/g, '');
    const stem = name.replace(/\.\w+$/, '');
    // Sizes that differed still do, as a rule.
    let bytes = rom(crc, name.endsWith('.bin') && size % 2352 === 0 ? 2352 : 64 + (Math.floor(size / 1024) % 13) * 32);
    const isBareForm = name.endsWith('.unh') && lastNes?.size === Number(size) + NES_HEADER.length;
    if (isBareForm) bytes = lastNes.bytes.subarray(NES_HEADER.length);
    if (name.endsWith('.nes')) lastNes = { size: Number(size), bytes: (bytes = Buffer.concat([NES_HEADER, bytes])) };
    if (name.endsWith('.zip')) bytes = zip({ chip: bytes });

    if (isOwned(stem) && !isBareForm) {
      files[`${crc}${path.extname(name)}`] = bytes;
      if (bytes.length === 2352) {
        const audio = /\(Track \d+\)$/.test(stem) ? [`${crc} audio.bin`] : [];
        for (const track of audio) files[track] = rom(track, 2352);
        files[`${crc}.cue`] = cueSheet(`${crc}.bin`, ...audio);
      }
    }
    return `${start} size ${bytes.length} crc ${crcOf(bytes)}`;
  });
}

function remakeSets(text, isOwned, files) {
  return text.replace(XML_GAME, (game, set) => {
    const chips = {};
    const remade = game.replace(XML_ROM, (_, start, name, crc) => {
      if (Number.parseInt(crc, 16) === 0) return `${start} size="16" status="nodump"`;
      chips[name] = rom(crc, 16);
      return `${start} size="16" crc="${crcOf(chips[name])}"`;
    });
    if (isOwned(set) && Object.keys(chips).length > 0) files[`${set}.zip`] = zip(chips);
    return remade;
  });
}

/**
 * Writes `dats/`, which are the real DATs with nothing changed but their sizes and checksums, and `roms/`, which has
 * small made-up files for the names that `isOwned`. A disc has a cue sheet, and a track that its DAT does not list.
 */
export function collectionOfRealNames(folder, isOwned) {
  for (const [at, name] of fs.readdirSync(path.join(shared, 'dats')).entries()) {
    const text = fs.readFileSync(path.join(shared, 'dats', name), 'utf8');
    const files = {};
    const remade = (text.startsWith('<') ? remakeSets : remakeFiles)(text, isOwned, files);
    writeFiles(folder, { [`dats/${name}`]: remade });
    writeFiles(path.join(folder, 'roms', `box ${at}`), files);
  }
}
