import type { Permission, Picker } from '../zapscript/index.ts';

/** `detail` is the address or command line that wants it. */
export type Question =
  | ({ kind: 'picker' } & Picker)
  | { kind: 'permission'; permission: Permission; detail: string }
  /** A game that a MiSTer lacks. */
  | { kind: 'send'; title: string; device: string };
export type Prompt = Question & { id: number };

/** An item's index, or for how long a permission is given. No answer is a refusal. */
export type Answer = number | 'once' | 'always' | undefined;

/** After this long nobody is looking, and a later press of a button must not be taken for consent. */
const PERMISSION_TIMEOUT_MS = 120_000;

/** Puts scripts' questions to the user, one at a time. */
export class Prompts {
  readonly #waiting: { prompt: Prompt; settle(answer: Answer): void }[] = [];
  readonly #onChange: (prompt: Prompt | undefined) => void;
  #lastId = 0;

  constructor(onChange: (prompt: Prompt | undefined) => void) {
    this.#onChange = onChange;
  }

  get current(): Prompt | undefined {
    return this.#waiting[0]?.prompt;
  }

  /** A new picker takes the place of an older one. */
  ask(question: Question, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    if (question.kind === 'picker') this.#waiting.find(({ prompt }) => prompt.kind === 'picker')?.settle(undefined);
    return new Promise((resolve) => {
      const refuse = (): void => entry.settle(undefined);
      const timer = question.kind !== 'picker' ? setTimeout(refuse, PERMISSION_TIMEOUT_MS) : undefined;
      const entry = {
        prompt: { ...question, id: ++this.#lastId },
        settle: (answer: Answer): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', refuse);
          const at = this.#waiting.indexOf(entry);
          this.#waiting.splice(at, 1);
          if (at === 0) this.#onChange(this.current);
          resolve(answer);
        },
      };
      signal.addEventListener('abort', refuse);
      if (this.#waiting.push(entry) === 1) this.#onChange(entry.prompt);
    });
  }

  /** An answer to a question that has gone, or one of the wrong kind, counts for nothing. */
  answer(id: number, answer: Answer): void {
    const [first] = this.#waiting;
    if (first?.prompt.id !== id) return;
    const { prompt } = first;
    const fits =
      prompt.kind === 'picker' ? typeof answer === 'number' && answer in prompt.items : typeof answer === 'string';
    if (fits || answer === undefined) first.settle(answer);
  }
}
