import * as v from 'valibot';

import type { CardScriptApi } from '../../src-preload/card-script-contract.ts';
import { MAX_SCRIPT_BYTES, SCRIPT_BUTTONS } from '../scripting/index.ts';
import type { Backstage, Tell } from './backstage.ts';
import { type Handlers, text } from './ipc.ts';

const card = v.union([v.object({ folder: text }), v.object({ device: text })]);

export function cardScriptHandlers(backstage: Backstage, tell: Tell): Pick<Handlers, keyof CardScriptApi> {
  const { desk, sorter } = backstage;
  return {
    cardScripts: [card, (chosen) => desk.call('cardScripts', chosen)],
    showCardScript: [v.object({ file: text, card: v.optional(card) }), (script) => desk.call('showCardScript', script)],
    runCardScript: [
      v.object({ file: text, text: v.pipe(v.string(), v.maxLength(MAX_SCRIPT_BYTES)), card }),
      (request) =>
        backstage.run('script', () => sorter.call('runCardScript', request, (news) => tell('cardScript', news))),
    ],
    pressScriptButton: [v.picklist(SCRIPT_BUTTONS), (button) => sorter.call('pressScriptButton', button)],
  };
}
