import path from 'node:path';

import * as v from 'valibot';

import { CARD } from '../mister/index.ts';
import {
  findCardScripts,
  folderAsCard,
  MAX_SCRIPT_BYTES,
  parseCardScript,
  readScriptOn,
  readScriptText,
  type Remark,
  runCardScript,
  SCRIPT_BUTTONS,
  type ScriptCard,
  ScriptError,
} from '../scripting/index.ts';
import type { Services } from '../services.ts';
import { pressButton, windowConsole } from './card-script-console.ts';
import { job, query } from './define.ts';
import { summaryOfRun } from './job-wording.ts';
import { text } from './schemas.ts';

/** A folder of this machine, or a MiSTer of the settings by its id. */
const CardSchema = v.union([v.object({ folder: text }), v.object({ device: text })]);
/** With `card`, `file` is a path below that card. */
const ScriptSchema = v.object({ file: text, card: v.optional(CardSchema) });

export type CardChoice = v.InferOutput<typeof CardSchema>;
export type ScriptChoice = v.InferOutput<typeof ScriptSchema>;

export interface ShownScript {
  text: string;
  /** Why it cannot run. */
  fault?: Remark;
  warnings: Remark[];
}

async function openCard(services: Services, card: CardChoice): Promise<ScriptCard> {
  if ('folder' in card) return folderAsCard(card.folder, services.settings.load().settings.cardScripts);
  const { drive, name } = await services.misters.open(card.device);
  return { drive, name, sd: CARD };
}

async function readScript(services: Services, { file, card }: ScriptChoice): Promise<string> {
  if (!card) return readScriptText(file);
  const { drive, sd } = await openCard(services, card);
  return readScriptOn(drive, ('folder' in card ? path : path.posix).join(sd, file));
}

export const cardScriptOperations = {
  cardScripts: query({
    input: CardSchema,
    async run({ services }, card) {
      const { drive, sd } = await openCard(services, card);
      return findCardScripts(drive, sd);
    },
  }),

  showCardScript: query({
    input: ScriptSchema,
    async run({ services }, choice): Promise<ShownScript> {
      const text = await readScript(services, choice);
      try {
        return { text, warnings: parseCardScript(text, choice.file).warnings };
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        return { text, warnings: [], fault: error.remark };
      }
    },
  }),

  /** Runs the text that the user has seen, whatever has become of its file. It tells its lines in place of progress. */
  runCardScript: job({
    input: v.object({ file: text, text: v.pipe(v.string(), v.maxLength(MAX_SCRIPT_BYTES)), card: CardSchema }),
    changes: ['files', 'device'],
    quitWarning: 'A script is changing a card.',
    label: ({ file, card }) => ({
      title: `Run ${path.basename(file)}`,
      device: 'device' in card ? card.device : undefined,
    }),
    async run({ services, signal, emit }, { file, text, card }) {
      const script = parseCardScript(text, file);
      const scriptConsole = windowConsole((update) => emit({ kind: 'cardScript', update }), signal);
      return runCardScript(
        { script, file, card: await openCard(services, card), scriptConsole },
        services,
        services.fileWork({ signal }),
      );
    },
    summary({ ending, problem, run }) {
      const state = ({ finished: 'done', cancelled: 'cancelled', stopped: 'failed' } as const)[ending];
      return { message: problem ?? summaryOfRun(run).message, state, run: run.id };
    },
  }),

  pressScriptButton: query({
    input: v.picklist(SCRIPT_BUTTONS),
    worker: 'files',
    run: (_, button) => pressButton(button),
  }),
};
