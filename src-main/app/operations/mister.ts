// Adding, removing and trusting MiSTers.
import * as v from 'valibot';

import { deviceFrom, withDevice, withoutDevice } from '../../mister/index.ts';
import { count, text } from '../../operations/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { MisterSettings } from '../../settings/index.ts';
import { direct } from '../context.ts';

const DraftSchema = v.partial(
  v.object({ id: text, name: text, host: text, port: v.number(), user: text, keyFile: text, root: text, card: text }),
);

function changeSettings(runtime: Runtime, changed: (mister: MisterSettings) => MisterSettings): Promise<void> {
  const before = runtime.settings.load().settings;
  return runtime.saveSettings({ ...before, mister: changed(before.mister) }, before);
}

export const misterOperations = {
  /** Adds a device, or changes the one with the draft's id. The password is kept once it has worked. */
  saveMister: direct(
    v.object({ draft: DraftSchema, password: v.optional(text) }),
    async ({ runtime, passwords }, { draft, password }) => {
      const device = deviceFrom(draft, runtime.settings.load().settings.mister);
      await changeSettings(runtime, (mister) => ({ ...withDevice(mister, device), chosen: device.id }));
      if (password) passwords.typed.set(device.id, password);
      return runtime.misters.status(device.id).finally(() => passwords.typed.delete(device.id));
    },
  ),
  removeMister: direct(text, async ({ runtime }, id) => {
    const device = runtime.misters.find(id);
    await changeSettings(runtime, (mister) => withoutDevice(mister, device.id));
    await runtime.misters.forget(device);
  }),
  misterStatus: direct(v.object({ id: text, mayAsk: v.boolean() }), ({ runtime }, { id, mayAsk }) =>
    runtime.misters.status(id, { mayAsk }),
  ),
  /** Pins the key that the user was shown. */
  trustMister: direct(
    v.object({ id: text, fingerprint: v.pipe(v.string(), v.regex(/^SHA256:\S{43}$/)) }),
    ({ runtime: { misters } }, { id, fingerprint }) => misters.hostKeys.pin(misters.find(id).id, fingerprint),
  ),
  answerPassword: direct(
    v.object({ ticket: count, password: v.optional(text) }),
    ({ passwords }, { ticket, password }) => passwords.answer(ticket, password),
  ),
  makeShortcuts: direct(v.object({ id: text, folder: text }), ({ runtime }, request) =>
    runtime.onMister.makeShortcuts(request),
  ),
};
