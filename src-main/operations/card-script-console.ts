// Connects a card script that runs in a worker with the window that shows it.
import type { Failure, Printed, ScriptButton, ScriptConsole } from '../scripting/index.ts';

export type ScriptUpdate = { printed: Printed } | { failure: Failure } | { line: number } | { isPaused: true };

let answerPause: ((button: ScriptButton) => void) | undefined;

export function pressButton(button: ScriptButton): void {
  answerPause?.(button);
}

export function windowConsole(send: (update: ScriptUpdate) => void, signal?: AbortSignal): ScriptConsole {
  signal?.addEventListener('abort', () => pressButton('power'));
  return {
    print: (printed) => send({ printed }),
    onStep: ({ line }) => send({ line }),
    onFailure: (failure) => send({ failure }),
    async pause() {
      const pressed = new Promise<ScriptButton>((resolve) => (answerPause = resolve));
      send({ isPaused: true });
      const button = await pressed;
      signal?.throwIfAborted();
      return button;
    },
  };
}
