// The operations that only the window has. Each runs on the main thread.
import { boardOperations } from './board.ts';
import { desktopOperations } from './desktop.ts';
import { labelOperations } from './labels.ts';
import { misterOperations } from './mister.ts';
import { playingOperations } from './playing.ts';
import { readerOperations } from './readers.ts';
import { runtimeOperations } from './runtime.ts';
import { scriptOperations } from './scripts.ts';

export const directOperations = {
  ...boardOperations,
  ...desktopOperations,
  ...labelOperations,
  ...misterOperations,
  ...playingOperations,
  ...readerOperations,
  ...runtimeOperations,
  ...scriptOperations,
};
