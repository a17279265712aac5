// Lessons 3 to 6, which bring up the Z80 and its memory.

import { socLesson } from './soc.ts';

export const LESSON_3 = socLesson({ id: '3', title: 'Z80 and RAM', memory: 'chip', hasOsd: false });

export const LESSON_4 = socLesson({ id: '4', title: 'SDRAM', memory: 'mixed', hasOsd: false });

export const LESSON_5 = socLesson({ id: '5', title: 'On-screen display', memory: 'mixed' });

export const LESSON_6 = socLesson({
  id: '6',
  title: 'ROM upload and interrupts',
  wire: () => ({ interrupt: 'vsync' }),
});
