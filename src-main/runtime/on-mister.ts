import { Cancelled, UserError } from '../base/index.ts';
import type { DrivePlan } from '../journal/index.ts';
import type { MisterAccess } from '../launch/index.ts';
import type { Playable } from '../library/index.ts';
import type { Device, Misters } from '../mister/index.ts';
import type { ShortcutsMade } from './mister-play-tasks.ts';
import type { ScriptServices } from './model.ts';
import { type StationThread, stationThread } from './thread.ts';

/** As long as a notice stays. */
const NEWS_MS = 6000;

type Around = Pick<ScriptServices, 'home' | 'front' | 'prompts'> & { misters: Misters };

/** The runtime's way to play on the chosen MiSTer. Files are read and sent by a thread, so that the desk stays free. */
export class OnMister implements MisterAccess {
  readonly #around: Around;
  #thread?: StationThread;
  #cancel = new AbortController();

  constructor(around: Around) {
    this.#around = around;
  }

  get #worker(): StationThread {
    return (this.#thread ??= stationThread(this.#around.home));
  }

  /** A card in a reader plays nothing. */
  isSetUp(): boolean {
    return this.#around.misters.list().some(({ card }) => !card);
  }

  open(): Promise<Device> {
    return this.#around.misters.open();
  }

  find({ id }: Pick<Device, 'id'>, game: Playable): Promise<string | undefined> {
    return this.#worker.call('findOnMister', { id, game });
  }

  async place({ id, name }: Device, game: Playable, send?: boolean): Promise<string> {
    const { front, prompts } = this.#around;
    const { signal } = this.#cancel;
    const found = await this.find({ id }, game);
    if (found) return found;
    if (send === false || (!send && !front.hasWindow))
      throw new UserError(`${game.title} is not on ${name}. Send it first, with "cartwright mister launch --send".`);
    if (!send && !(await prompts.ask({ kind: 'send', title: game.title, device: name }, signal))) throw new Cancelled();
    front.notice(`Sending ${game.title} to ${name}…`, false);
    let told = Date.now();
    const sent = await this.#worker.call('sendForPlay', { id, game }, ({ bytes, totalBytes }) => {
      if (Date.now() - told < NEWS_MS || totalBytes === 0) return;
      told = Date.now();
      front.notice(`Sending ${game.title} to ${name}: ${Math.floor((100 * bytes) / totalBytes)}%`, false);
    });
    if (signal.aborted) throw new Cancelled();
    return sent;
  }

  apply = ({ id }: Device, plan: DrivePlan): Promise<void> => this.#worker.call('applyOnMister', { id, plan });

  async makeShortcuts({ id, folder }: { id?: string; folder?: string }): Promise<ShortcutsMade> {
    // Opened here first, where a password can be asked for.
    const device = await this.#around.misters.open(id);
    return this.#worker.call('makeShortcuts', { id: device.id, folder });
  }

  /** Withdraws an offer to send, and stops the sending. */
  cancel(): void {
    this.#cancel.abort();
    this.#cancel = new AbortController();
    this.#thread?.call('cancelSendForPlay', undefined).catch(() => {});
  }

  async close(): Promise<void> {
    await this.#thread?.close();
  }
}
