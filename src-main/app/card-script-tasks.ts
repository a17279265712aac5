import path from 'node:path';

import type { CardChoice, ScriptChoice, ScriptNews, ShownScript } from '../../src-preload/card-script-contract.ts';
import { CARD } from '../mister/index.ts';
import {
  type ScriptConsole,
  findCardScripts,
  folderAsCard,
  parseCardScript,
  readScriptOn,
  readScriptText,
  runCardScript,
  type ScriptButton,
  type ScriptCard,
  ScriptError,
  type ScriptOutcome,
} from '../scripting/index.ts';
import type { Services } from '../services.ts';
import type { RunJob } from './library-tasks.ts';

/** What the app's worker threads can do with card scripts. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function cardScriptTasks(services: Services, job: RunJob) {
  let answer: ((button: ScriptButton) => void) | undefined;

  async function open(card: CardChoice): Promise<ScriptCard> {
    if ('folder' in card) return folderAsCard(card.folder, services.settings.load().settings.cardScripts);
    return { drive: (await services.misters.open(card.device)).drive, sd: CARD };
  }

  async function textOf({ file, card }: ScriptChoice): Promise<string> {
    if (!card) return readScriptText(file);
    const { drive, sd } = await open(card);
    return readScriptOn(drive, ('folder' in card ? path : path.posix).join(sd, file));
  }

  function audienceFor(tell: (news: ScriptNews) => void, signal?: AbortSignal): ScriptConsole {
    signal?.addEventListener('abort', () => answer?.('power'));
    return {
      print: (printed) => tell({ printed }),
      onStep: ({ line }) => tell({ line }),
      onFailure: (failure) => tell({ failure }),
      async pause() {
        const pressed = new Promise<ScriptButton>((resolve) => (answer = resolve));
        tell({ isPaused: true });
        const button = await pressed;
        signal?.throwIfAborted();
        return button;
      },
    };
  }

  return {
    async cardScripts(card: CardChoice): Promise<string[]> {
      const { drive, sd } = await open(card);
      return findCardScripts(drive, sd);
    },
    async showCardScript(choice: ScriptChoice): Promise<ShownScript> {
      const text = await textOf(choice);
      try {
        return { text, warnings: parseCardScript(text, choice.file).warnings };
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        return { text, warnings: [], fault: error.remark };
      }
    },
    runCardScript: (
      { file, text, card }: { file: string; text: string; card: CardChoice },
      tell: (news: ScriptNews) => void,
    ): Promise<ScriptOutcome> =>
      // The window follows a script by its lines, and not by a bar.
      job(
        () => {},
        async ({ signal }) => {
          const script = parseCardScript(text, file);
          const request = { script, file, card: await open(card), scriptConsole: audienceFor(tell, signal) };
          return runCardScript(request, services, services.tools({ signal }));
        },
      ),
    pressScriptButton: (button: ScriptButton): void => answer?.(button),
  };
}
