import * as v from 'valibot';

import type { MisterApi } from '../../src-preload/contract.ts';
import { deviceFrom, withDevice, withoutDevice } from '../mister/index.ts';
import type { MisterSettings } from '../settings/index.ts';
import type { Runtime } from '../runtime/index.ts';
import type { Tell } from './backstage.ts';
import { count, type Handlers, text } from './ipc.ts';

/** A job or a token that waits for a password must end some time. */
const PATIENCE_MS = 5 * 60_000;

const Draft = v.partial(
  v.object({ id: text, name: text, host: text, port: v.number(), user: text, keyFile: text, root: text, card: text }),
);

export function misterHandlers(runtime: Runtime, tell: Tell): Pick<Handlers, keyof MisterApi> {
  const { misters } = runtime;
  const questions = new Map<number, (password?: string) => void>();
  /** What was typed into a device's form answers the first question about it. */
  const typed = new Map<string, string>();
  let lastTicket = 0;

  misters.passwords.asker = async ({ id, name, user }, wasWrong, closing) => {
    const given = typed.get(id);
    if (typed.delete(id)) return given;
    const ticket = ++lastTicket;
    return new Promise<string | undefined>((resolve) => {
      questions.set(ticket, resolve);
      for (const signal of [closing, AbortSignal.timeout(PATIENCE_MS)])
        signal.addEventListener('abort', () => resolve(undefined));
      tell('misterPassword', { ticket, name, user, wasWrong });
    }).finally(() => questions.delete(ticket));
  };

  const current = (): MisterSettings => runtime.settings.load().settings.mister;
  function change(changed: (mister: MisterSettings) => MisterSettings): Promise<void> {
    const before = runtime.settings.load().settings;
    return runtime.saveSettings({ ...before, mister: changed(before.mister) }, before);
  }

  return {
    saveMister: [
      v.object({ draft: Draft, password: v.optional(text) }),
      async ({ draft, password }) => {
        const device = deviceFrom(draft, current());
        await change((mister) => ({ ...withDevice(mister, device), chosen: device.id }));
        if (password) typed.set(device.id, password);
        return misters.status(device.id).finally(() => typed.delete(device.id));
      },
    ],
    removeMister: [
      text,
      async (id) => {
        const device = misters.find(id);
        await change((mister) => withoutDevice(mister, device.id));
        await misters.forget(device);
      },
    ],
    misterStatus: [v.object({ id: text, mayAsk: v.boolean() }), ({ id, mayAsk }) => misters.status(id, { mayAsk })],
    trustMister: [
      v.object({ id: text, fingerprint: v.pipe(v.string(), v.regex(/^SHA256:\S{43}$/)) }),
      ({ id, fingerprint }) => misters.hostKeys.pin(misters.find(id).id, fingerprint),
    ],
    answerPassword: [
      v.object({ ticket: count, password: v.optional(text) }),
      ({ ticket, password }) => questions.get(ticket)?.(password),
    ],
  };
}
