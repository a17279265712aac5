// In the library, a lesson is a small file that names it. The demo itself stays with the app, and is updated with it.
import path from 'node:path';

import * as v from 'valibot';

import { FileError } from '../../base/index.ts';
import { extensionOf, readToml, statOf } from '../../files/index.ts';
import type { Lesson } from './model.ts';

export const LESSON_EXTENSION = '.lesson';
const MAX_LESSON_FILE_BYTES = 4096;
/** The last with nothing but video, memory and the interrupt, which the later ones have too. */
const DEFAULT_LESSON = '6';

const LessonFile = v.object({ version: v.optional(v.number(), 1), lesson: v.union([v.string(), v.number()]) });

export const isLessonFile = (file: string): boolean => extensionOf(file) === LESSON_EXTENSION;

/** Gives the text of a lesson's file. Saved states are kept under its checksum, so it must stay as it is. */
export const lessonFileText = (id: string): string => `version = 1\nlesson = "${id}"\n`;

export function readLessonFile(file: string): string {
  if ((statOf(file)?.size ?? 0) > MAX_LESSON_FILE_BYTES)
    throw new FileError(file, 'too large to be a file that names a lesson');
  const parsed = v.safeParse(LessonFile, readToml(file));
  if (!parsed.success) throw new FileError(file, 'it names no lesson; it needs a line such as lesson = "7b"');
  if (parsed.output.version > 1) throw new FileError(file, 'it was written by a newer Cartwright; update to play it');
  return String(parsed.output.lesson).toLowerCase();
}

/** Guesses a ROM's lesson from the nearest name along its path that is like `lesson7b`. */
export function guessLesson(file: string, lessons: readonly Lesson[]): string {
  const named = file
    .split(path.sep)
    .map((name) => /lesson[\s_-]*0?(\d+(?:[a-c](?![a-z]))?)/i.exec(name)?.[1]?.toLowerCase())
    .findLast((id) => lessons.some((lesson) => lesson.id === id));
  return named ?? DEFAULT_LESSON;
}
