import type { CoreDefinition } from '../core/index.ts';
import { LESSON_3, LESSON_4, LESSON_5, LESSON_6 } from './processor.ts';

/** In the tutorial's order. */
export const LESSONS: CoreDefinition[] = [LESSON_3, LESSON_4, LESSON_5, LESSON_6];
