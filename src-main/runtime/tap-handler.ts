import type { PlaySession } from '../launch/index.ts';
import { isSameToken, type Readers, type TagPresence } from '../nfc/index.ts';
import type { ReaderSettings } from '../settings/index.ts';
import type { Token, TokenRecord } from '../zapscript/index.ts';

/** A tag at the edge of a reader's field comes and goes. Back within this long, it has not been away. */
const BOUNCE_MS = 500;
/** A reader that has come back takes this long to find the tag that never left it. */
const RESTART_MS = 3000;

export interface Tapped {
  outcome: 'running' | 'failed' | 'unknown';
  uid: string;
  type: string;
}

export interface TapContext {
  settings(): ReaderSettings;
  session(): PlaySession | undefined;
  run(
    token: Token,
    options: { onStart(): void; onLaunch(session: PlaySession): void; damage?: string },
  ): Promise<TokenRecord>;
  stop(): Promise<void>;
  onTapped(tapped: Tapped): void;
  onProblem(message: string): void;
}

/** A token that has run, and which its return would not run again. */
interface Tap {
  presence: TagPresence;
  /** When it left, and when its reader was last attached again after leaving with it. */
  leftAt?: number;
  resumedAt?: number;
  isDetached?: boolean;
}

/** Turns tokens that come and go into games that start and, in hold mode, stop. */
export class TapHandler {
  readonly #context: TapContext;
  readonly #last = new Map<string, Tap>();
  /** The token that started the game being played. */
  #owner?: { tap: Tap; session: number; countdown?: NodeJS.Timeout };

  constructor(readers: Readers, context: TapContext) {
    this.#context = context;
    readers.on('tap', (presence) => this.#tapped(presence));
    readers.on('detached', ({ id }) => {
      const tap = this.#last.get(id);
      if (tap) tap.isDetached = this.#isBounce(tap);
    });
    readers.on('attached', ({ id }) => {
      const tap = this.#last.get(id);
      if (tap?.isDetached) Object.assign(tap, { isDetached: false, resumedAt: performance.now() });
    });
  }

  close(): void {
    this.#own(undefined);
  }

  #isBounce({ leftAt = -Infinity }: Tap): boolean {
    return performance.now() - leftAt < BOUNCE_MS;
  }

  /** The earlier tap that this one only continues. */
  #continued(presence: TagPresence): Tap | undefined {
    const owner = this.#owner;
    const isPlaying = owner?.session === this.#context.session()?.id;
    if (owner?.countdown && isPlaying && isSameToken(owner.tap.presence, presence)) return owner.tap;
    const tap = this.#last.get(presence.reader.id);
    if (!tap || !isSameToken(tap.presence, presence) || presence.reader.driver === 'screen') return undefined;
    return this.#isBounce(tap) || performance.now() - (tap.resumedAt ?? -Infinity) < RESTART_MS ? tap : undefined;
  }

  #tapped(presence: TagPresence): void {
    const earlier = this.#continued(presence);
    const tap = Object.assign(earlier ?? {}, { presence, leftAt: undefined, resumedAt: undefined }) as Tap;
    this.#last.set(presence.reader.id, tap);
    if (this.#owner?.tap === tap) this.#own({ tap, session: this.#owner.session });
    const left = (): void => {
      if (tap.presence !== presence) return;
      tap.leftAt = performance.now();
      this.#countDown(tap);
    };
    if (presence.gone.aborted) left();
    else presence.gone.addEventListener('abort', left);
    if (!earlier) void this.#run(tap);
  }

  async #run(tap: Tap): Promise<void> {
    const { contents, reader } = tap.presence;
    const { type, uid, text, data, damage } = contents;
    const report = (outcome: Tapped['outcome']): void => this.#context.onTapped({ outcome, uid, type });
    let hasStarted = false;
    try {
      const { problem, isStopped } = await this.#context.run(
        { type, uid, text, data, readerId: reader.id },
        {
          damage,
          onStart() {
            hasStarted = true;
            report('running');
          },
          onLaunch: ({ id }) => {
            this.#own({ tap, session: id });
            if (tap.leftAt !== undefined) this.#countDown(tap);
          },
        },
      );
      if (problem && !isStopped) report(hasStarted || damage ? 'failed' : 'unknown');
    } catch (error) {
      report('failed');
      this.#context.onProblem((error as Error).message);
    }
  }

  #own(owner: { tap: Tap; session: number } | undefined): void {
    clearTimeout(this.#owner?.countdown);
    this.#owner = owner;
  }

  #countDown(tap: Tap): void {
    const owner = this.#owner;
    if (owner?.tap !== tap || !tap.presence.removable) return;
    const { mode, exitDelay } = this.#context.settings();
    if (mode !== 'hold') return;
    const exit = (): void => {
      this.#owner = undefined;
      if (this.#context.session()?.id === owner.session) void this.#context.stop();
    };
    owner.countdown = setTimeout(exit, Math.max(BOUNCE_MS, exitDelay * 1000));
  }
}
