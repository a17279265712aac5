import { crcHex } from '../files/index.ts';
import type { Dat, Game, Rom } from './model.ts';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

// eslint-disable-next-line no-control-regex -- XML 1.0 has no way to write most control characters
const UNWRITABLE = /[&<>"\x00-\x1f\uFFFE\uFFFF]/g;
const escape = (text: string): string => text.replace(UNWRITABLE, (char) => ENTITIES[char] ?? '\uFFFD');

const element = (indent: string, name: string, text?: string): string =>
  text ? `${indent}<${name}>${escape(text)}</${name}>\n` : '';

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escape(String(value))}"`))
    .join('');
}

/**
 * The processing instruction that gives a ROM's other form. Other programs pass over it, whereas they would take a
 * second `rom` or `game` for one more thing to find.
 */
export const OTHER_FORM = 'cartwright-form';

function romAttributes({ name, merge, size, crc, md5, sha1, sha256 }: Rom): string {
  return attributes({ name, merge, size, crc: crc === undefined ? crc : crcHex(crc), md5, sha1, sha256 });
}

function romXml(rom: Rom): string {
  const forms = rom.otherForms?.map((form) => `\t\t<?${OTHER_FORM}${romAttributes(form)}?>\n`).join('') ?? '';
  return `\t\t<${rom.disk ? 'disk' : 'rom'}${romAttributes(rom)}/>\n${forms}`;
}

function gameXml(game: Game): string {
  const { name, cloneOf: cloneof, romOf: romof } = game;
  return [
    game.dir ? `\t<dir${attributes({ name: game.dir })}>\n` : '',
    `\t<game${attributes({ name, cloneof, romof, isbios: game.bios && 'yes', isdevice: game.device && 'yes' })}>\n`,
    ...(game.categories ?? []).map((category) => element('\t\t', 'category', category)),
    element('\t\t', 'description', game.description ?? name),
    element('\t\t', 'manufacturer', game.manufacturer),
    ...(game.regions ?? []).map((region) => `\t\t<release${attributes({ name, region })}/>\n`),
    ...game.roms.map(romXml),
    '\t</game>\n',
    game.dir ? '\t</dir>\n' : '',
  ].join('');
}

/** A DAT as Logiqx XML, in pieces. */
export function* logiqxXml({ name, description, version, games }: Omit<Dat, 'source'>): Generator<string> {
  const header = Object.entries({ name, description, version, author: 'Cartwright' });
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<!DOCTYPE datafile PUBLIC "-//Logiqx//DTD ROM Management Datafile//EN" "http://www.logiqx.com/Dats/datafile.dtd">\n';
  yield `<datafile>\n\t<header>\n${header.map(([field, text]) => element('\t\t', field, text)).join('')}\t</header>\n`;
  for (let at = 0; at < games.length; at += 500)
    yield games
      .slice(at, at + 500)
      .map(gameXml)
      .join('');
  yield '</datafile>\n';
}
