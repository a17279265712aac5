import { randomUUID } from 'node:crypto';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { Prompt, Runtime } from '../../runtime/index.ts';
import { method, type Methods } from '../rpc.ts';
import { type Notify, text, timeOf } from './common.ts';

interface Shown {
  picker: Extract<Prompt, { kind: 'picker' }>;
  id: string;
  created: number;
  /** Known only if a client gave the answer. */
  resolution?: { outcome: string; choiceId?: string };
}

const eventOf = ({ picker: { title, items, selected }, id, created }: Shown): object => ({
  id,
  kind: 'picker',
  title,
  choices: items.map((label, at) => ({ id: String(at), label })),
  selectedChoiceId: String(selected),
  dismissible: true,
  createdAt: timeOf(created),
});

/** Clients see pickers and nothing else: a question of permission is for the person at the window. */
export function pickerMethods(runtime: Runtime, notify: Notify): Methods {
  let shown: Shown | undefined;
  let revision = 0;
  const state = (resolved: object[]): object => ({ revision, events: shown ? [eventOf(shown)] : [], resolved });

  runtime.on('prompt', (prompt) => {
    const before = shown;
    shown = prompt?.kind === 'picker' ? { picker: prompt, id: randomUUID(), created: Date.now() } : undefined;
    if (!before && !shown) return;
    revision++;
    notify('ui.changed', state(before ? [{ id: before.id, outcome: 'completed', ...before.resolution }] : []));
  });

  return {
    ui: () => state([]),
    'ui.respond': method(
      v.object({ id: text, action: v.picklist(['dismiss', 'select', 'confirm']), choiceId: v.optional(text) }),
      ({ id, action, choiceId }) => {
        if (shown?.id !== id) throw new UserError(`No picker "${id}" is open. The method "ui" gives the one that is.`);
        if (action === 'confirm') throw new UserError('A picker takes "select" or "dismiss".');
        const at = shown.picker.items.findIndex((_, index) => String(index) === choiceId);
        if (action === 'select' && at < 0) throw new UserError('"select" needs the choiceId of one of the choices.');
        shown.resolution = action === 'select' ? { outcome: 'selected', choiceId } : { outcome: 'dismissed' };
        runtime.prompts.answer(shown.picker.id, action === 'select' ? at : undefined);
      },
    ),
  };
}
