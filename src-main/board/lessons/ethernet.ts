// Lesson 10. The Ethernet chip answers at every port, and vsync is the timer of the program's TCP/IP stack.

import { EthernetChip } from '../chips/ethernet.ts';
import { socLesson } from './soc.ts';

export const LESSON_10 = socLesson({
  id: '10',
  title: 'Ethernet',
  hasEthernet: true,
  wire: (framework) => {
    const ethernet = new EthernetChip(() => framework.ethernet);
    return {
      ports: [
        { address: 0, mask: 0, read: (port) => ethernet.read(port), write: (port, byte) => ethernet.write(port, byte) },
      ],
      interrupt: 'vsync',
      parts: { ethernet },
      reset: () => ethernet.reset(),
    };
  },
});
