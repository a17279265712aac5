// A core with no processor, which uses every signal that the lessons leave alone.

import type { CoreDefinition } from '../core/index.ts';
import { TestCore } from './core.ts';
import { CONFIG } from './options.ts';
import { BLOCK_SIZE, DRIVES } from './storage.ts';

export const TEST_CORE: CoreDefinition = {
  id: 'test',
  title: 'Test patterns and input test',
  platform: 'mister',
  config: CONFIG,
  romBytes: 16 << 20,
  drives: DRIVES,
  blockSize: BLOCK_SIZE,
  create: (framework) => new TestCore(framework),
};
