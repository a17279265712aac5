import path from 'node:path';

import { aboutOf, CORES, type CoreDefinition, Machine } from '../../board/index.ts';
import { writeWhole } from '../../files/index.ts';
import { legalName } from '../../output-path/index.ts';
import { LESSON_EXTENSION, lessonFileText } from './lesson-files.ts';
import type { Lesson } from './model.ts';
import { coverOf, pngOf } from './png.ts';

const FOLDER = 'games/MiST Board/Lessons';
/** Long enough for each demo to draw its first screen. */
const PICTURE_FRAMES = 140;

export function lessonOf({ id, title }: CoreDefinition): Lesson {
  // With two digits, so that the library has them in order.
  return { id, name: /^\d/.test(id) ? `Lesson ${id.replace(/^\d(?!\d)/, '0$&')} - ${title}` : title };
}

function pictureOf(core: string, demos: string): Promise<Uint8Array> {
  const machine = new Machine({ core, demos });
  try {
    // In a small picture they would only darken it.
    const item = machine.menu().items.find(({ label }) => label === 'Scanlines');
    const off =
      item?.kind === 'choice' &&
      machine.choose({ kind: 'choose', pages: [], id: item.id, chosen: item.values.indexOf('Off') });
    if (off && off.kind !== 'file') machine.input(off);
    for (let frame = 1; frame < PICTURE_FRAMES; frame++) machine.runFrame();
    return pngOf(coverOf(machine.runFrame().picture));
  } finally {
    machine.close();
  }
}

const xml = (text: string): string => text.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Lays the lessons out as a library folder: a file for each, its picture, and a list with their descriptions. */
export async function addLessons(home: string, demos: string): Promise<void> {
  const write = (name: string, contents: string | Uint8Array): void =>
    writeWhole(path.join(home, FOLDER, name), [contents]);
  const games = CORES.map((core) => ({ id: core.id, stem: legalName(lessonOf(core).name.replace('I/O', 'IO')) }));
  const list = games.map(
    ({ id, stem }) =>
      `<game><path>./${xml(stem)}${LESSON_EXTENSION}</path><desc>${xml(aboutOf(demos, id) ?? '')}</desc></game>\n`,
  );
  for (const { id, stem } of games) write(`${stem}.png`, await pictureOf(id, demos));
  write('gamelist.xml', `<gameList>\n${list.join('')}</gameList>\n`);
  for (const { id, stem } of games) write(stem + LESSON_EXTENSION, lessonFileText(id));
}
