// Lesson 9: a keyboard, a mouse and a hardware cursor. It has no interrupt.

import { Cursor } from '../chips/cursor.ts';
import { repeated } from '../chips/dac.ts';
import { Keyboard } from '../chips/keyboard.ts';
import { Mouse } from '../chips/mouse.ts';
import { socLesson } from './soc.ts';

export const LESSON_9 = socLesson({
  id: '9',
  title: 'Keyboard and mouse',
  wire() {
    const keyboard = new Keyboard();
    const mouse = new Mouse();
    return {
      parts: { keyboard, mouse },
      cursor: new Cursor(),
      colours: repeated,
      ports: [
        { address: 0x20, mask: 0xfe, read: () => keyboard.read() },
        { address: 0x30, mask: 0xfc, read: (register) => mouse.read(register) },
      ],
      key: (word) => keyboard.receive(word),
      mouse: (word) => mouse.receive(word),
      reset() {
        keyboard.reset();
        mouse.reset();
      },
      endFrame() {
        keyboard.endFrame();
        mouse.endFrame();
      },
      debugView: (index) => (index === 0 ? keyboard.read() : mouse.peek(index - 1)),
    };
  },
});
