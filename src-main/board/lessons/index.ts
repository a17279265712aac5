import type { CoreDefinition } from '../core/index.ts';
import { LESSON_10 } from './ethernet.ts';
import { LESSON_9 } from './paint.ts';
import { LESSON_1, LESSON_2 } from './pictures.ts';
import { LESSON_3, LESSON_4, LESSON_5, LESSON_6 } from './processor.ts';
import { LESSON_8 } from './sound.ts';
import { LESSON_7A, LESSON_7B, LESSON_7C } from './storage.ts';
import { LESSON_11, LESSON_12 } from './television.ts';

/** In the tutorial's order. */
export const LESSONS: CoreDefinition[] = [
  LESSON_1,
  LESSON_2,
  LESSON_3,
  LESSON_4,
  LESSON_5,
  LESSON_6,
  LESSON_7A,
  LESSON_7B,
  LESSON_7C,
  LESSON_8,
  LESSON_9,
  LESSON_10,
  LESSON_11,
  LESSON_12,
];
