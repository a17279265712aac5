import type { BrowserWindow } from 'electron';
import type * as v from 'valibot';

import type { Log } from '../base/index.ts';
import type { BoardLauncher, BuiltinPlayer } from '../launch/index.ts';
import type { ScreenReader } from '../nfc/index.ts';
import type { Runtime } from '../runtime/index.ts';
import type { ApiServer } from '../server/index.ts';
import type { PendingOpenFiles, Quitting } from './desktop/index.ts';
import type { SendEvent } from './events.ts';
import type { PasswordQuestions } from './password-questions.ts';

/** The parts of the running app. */
export interface AppContext {
  window: BrowserWindow;
  runtime: Runtime;
  api: ApiServer;
  player: BuiltinPlayer;
  board: BoardLauncher;
  screenReader: ScreenReader;
  passwords: PasswordQuestions;
  openedFiles: PendingOpenFiles;
  quitting: Quitting;
  log: Log;
  sendEvent: SendEvent;
  isFirstStart: boolean;
  /** The page has crashed, and has not yet been told. */
  hasCrashed: boolean;
}

export interface DirectOperation<Input = never, Result = unknown> {
  kind: 'direct';
  input: v.GenericSchema<unknown, Input>;
  run(context: AppContext, input: Input): Result;
}

/** Declares an operation that runs on the main thread, because it needs Electron or the runtime's own state. */
export function direct<Input, Result>(
  input: v.GenericSchema<unknown, Input>,
  run: (context: AppContext, input: Input) => Result,
): DirectOperation<Input, Result> {
  return { kind: 'direct', input, run };
}
