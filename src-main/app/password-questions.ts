import type { Misters } from '../mister/index.ts';
import type { SendEvent } from './events.ts';

/** A job or a token that waits for a password must end some time. */
const ANSWER_TIMEOUT_MS = 5 * 60_000;

/** Asks the window for a MiSTer's password whenever a connection needs one. */
export class PasswordQuestions {
  /** What was typed into a device's form, by its id. It answers the first question about that device. */
  readonly typed = new Map<string, string>();
  readonly #waiting = new Map<number, (password?: string) => void>();
  #lastTicket = 0;

  constructor(misters: Misters, sendEvent: SendEvent) {
    misters.passwords.asker = async ({ id, name, user }, wasWrong, closing) => {
      const given = this.typed.get(id);
      if (this.typed.delete(id)) return given;
      const ticket = ++this.#lastTicket;
      return new Promise<string | undefined>((resolve) => {
        this.#waiting.set(ticket, resolve);
        for (const signal of [closing, AbortSignal.timeout(ANSWER_TIMEOUT_MS)])
          signal.addEventListener('abort', () => resolve(undefined));
        sendEvent('misterPassword', { ticket, name, user, wasWrong });
      }).finally(() => this.#waiting.delete(ticket));
    };
  }

  /** With no password, the user has backed out. */
  answer(ticket: number, password?: string): void {
    this.#waiting.get(ticket)?.(password);
  }
}
