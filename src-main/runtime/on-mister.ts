import { Cancelled, UserError } from '../base/index.ts';
import type { DrivePlan } from '../journal/index.ts';
import type { MisterAccess } from '../launch/index.ts';
import type { Playable } from '../library/index.ts';
import type { Device } from '../mister/index.ts';
import type { OperationEvent, ShortcutsMade } from '../operations/index.ts';
import type { Runtime } from './runtime.ts';

/** How often a notice tells how far a game has been sent. It is as long as a notice stays. */
const NOTICE_INTERVAL_MS = 6000;

/** Finds games on the chosen MiSTer, and sends those that it lacks, so that they can be played there. */
export class OnMister implements MisterAccess {
  readonly #runtime: Runtime;
  #controller = new AbortController();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Whether there is a MiSTer that can play, which a card in a reader cannot. */
  isSetUp(): boolean {
    return this.#runtime.misters.list().some(({ card }) => !card);
  }

  open(): Promise<Device> {
    return this.#runtime.misters.open();
  }

  find({ id }: Pick<Device, 'id'>, game: Playable): Promise<string | undefined> {
    return this.#runtime.call('findOnMister', { id, game });
  }

  async place({ id, name }: Device, game: Playable, send?: boolean): Promise<string> {
    const { ui, prompts, call } = this.#runtime;
    const { signal } = this.#controller;
    const found = await this.find({ id }, game);
    if (found) return found;
    if (send === false || (!send && !ui.hasWindow))
      throw new UserError(`${game.title} is not on ${name}. Send it first, with "cartwright mister launch --send".`);
    if (!send && !(await prompts.ask({ kind: 'send', title: game.title, device: name }, signal))) throw new Cancelled();
    ui.notice(`Sending ${game.title} to ${name}…`, false);
    let lastNotice = Date.now();
    function onEvent(event: OperationEvent): void {
      const progress = event.kind === 'progress' ? event.progress : undefined;
      if (!progress?.totalBytes || Date.now() - lastNotice < NOTICE_INTERVAL_MS) return;
      lastNotice = Date.now();
      ui.notice(
        `Sending ${game.title} to ${name}: ${Math.floor((100 * progress.bytes) / progress.totalBytes)}%`,
        false,
      );
    }
    const { path } = await call('sendForPlay', { id, game }, { signal, onEvent });
    if (signal.aborted) throw new Cancelled();
    return path;
  }

  apply = ({ id }: Device, plan: DrivePlan): Promise<void> => this.#runtime.call('applyOnMister', { id, plan });

  async makeShortcuts({ id, folder }: { id?: string; folder?: string }): Promise<ShortcutsMade> {
    // Opened here first, where a password can be asked for.
    const device = await this.#runtime.misters.open(id);
    return this.#runtime.call('writeShortcuts', { id: device.id, folder });
  }

  /** Withdraws an offer to send, and stops the sending. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }
}
