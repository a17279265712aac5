import { isCancelled } from '../base/index.ts';
import { type Profile, type Settings, sortSettingsOf } from '../settings/index.ts';
import type { InboxReport, InboxResult, InboxState, InboxWait } from './model.ts';
import { whyPaused } from './pause.ts';
import { summaryOf } from './report.ts';

/** What inboxes need from the program that runs them. */
export interface InboxHost {
  /** Replaces the watched sets of folders. Tells a set's key at the start, and whenever it has changed and settled. */
  watch(sets: Record<string, string[]>, onSettled: (key: string) => void): Promise<void>;
  /** `InboxSorter.waitsFor`. */
  waitsFor(profile: Profile): Promise<InboxWait | undefined>;
  /** `InboxSorter.sort`, after any other job. It does nothing unless `mayStart` still holds by then. */
  sort(profile: Profile, mayStart: () => boolean): Promise<InboxResult | undefined>;
  /** The states of the watched profiles, by name. */
  onStates(states: Record<string, InboxState>): void;
  onNotice(notice: { text: string; isProblem: boolean; isNeutral?: boolean; report?: InboxReport }): void;
}

export interface InboxDelays {
  /** How often to look whether a wait is over. */
  waitMs: number;
  /** The pause after a failure, which doubles each time up to `maxRetryMs`. */
  firstRetryMs: number;
  maxRetryMs: number;
}

const USUAL_DELAYS: InboxDelays = { waitMs: 2000, firstRetryMs: 5000, maxRetryMs: 600_000 };

interface Inbox {
  profile: Profile;
  state: InboxState;
  isBusy: boolean;
  /** Its folders changed while it was busy. */
  isDue: boolean;
  /** How many passes in a row have failed, and which failures have been told. */
  failures: number;
  toldFailures: Set<string>;
  timer?: NodeJS.Timeout;
}

const keyOf = (profile: Profile): string => JSON.stringify([profile.name, sortSettingsOf(profile)]);

/** Decides when each watched profile is sorted, and knows the state of each. It touches no file itself. */
export class Inboxes {
  readonly #host: InboxHost;
  readonly #delays: InboxDelays;
  /** Those that are not paused, by `keyOf`. */
  readonly #inboxes = new Map<string, Inbox>();
  #profiles: Profile[] = [];
  #isClosed = false;

  constructor(host: InboxHost, delays = USUAL_DELAYS) {
    this.#host = host;
    this.#delays = delays;
  }

  get states(): Record<string, InboxState> {
    const stateOf = (profile: Profile): InboxState =>
      this.#inboxes.get(keyOf(profile))?.state ?? { kind: 'paused', reason: whyPaused(profile)! };
    return Object.fromEntries(this.#profiles.map((profile) => [profile.name, stateOf(profile)]));
  }

  /** Watches the profiles that ask for it and are as the user agreed to them, and pauses the others. */
  follow({ profiles }: Pick<Settings, 'profiles'>): void {
    if (this.#isClosed) return;
    const wasPaused = new Set(this.#profiles.filter(whyPaused).map(({ name }) => name));
    this.#profiles = profiles.filter(({ watch }) => watch);
    for (const profile of this.#profiles.filter((one) => whyPaused(one) && !wasPaused.has(one.name)))
      this.#inform(`The inbox of ${profile.name} is paused until you review it, beside its switch on Sort.`);
    const active = new Map(this.#profiles.filter((one) => !whyPaused(one)).map((one) => [keyOf(one), one]));
    const ended = [...this.#inboxes.keys()].filter((key) => !active.has(key));
    const begun = [...active].filter(([key]) => !this.#inboxes.has(key));
    for (const key of ended) {
      clearTimeout(this.#inboxes.get(key)!.timer);
      this.#inboxes.delete(key);
    }
    for (const [key, profile] of begun) {
      const state: InboxState = { kind: 'watching', held: 0 };
      this.#inboxes.set(key, { profile, state, isBusy: false, isDue: false, failures: 0, toldFailures: new Set() });
    }
    if (ended.length + begun.length > 0) this.#watch();
    this.#host.onStates(this.states);
  }

  /** Tells the user of the run that they agreed to. The watch that has begun with it sees to any wait or failure. */
  accepted(profile: Profile, result: InboxResult): void {
    const inbox = this.#inboxes.get(keyOf(profile));
    if (inbox) this.#conclude(inbox, result);
    else if (result.kind === 'sorted') this.#announce(result.report);
  }

  /** Looks again at the inboxes whose state a sort by hand, an undo or new DATs may have changed. */
  reconsider(): void {
    for (const inbox of this.#inboxes.values()) void this.#pass(inbox);
  }

  close(): void {
    this.#isClosed = true;
    for (const { timer } of this.#inboxes.values()) clearTimeout(timer);
    this.#inboxes.clear();
  }

  #watch(): void {
    const sets = Array.from(this.#inboxes, ([key, { profile }]) => [key, [profile.options.input].flat().map(String)]);
    this.#host
      .watch(Object.fromEntries(sets), (key) => {
        const inbox = this.#inboxes.get(key);
        if (inbox) void this.#pass(inbox);
      })
      .catch(({ message }: Error) => {
        if (!this.#isClosed) this.#complain(`Inboxes are not being watched. ${message}`);
      });
  }

  #isActive(inbox: Inbox): boolean {
    return this.#inboxes.get(keyOf(inbox.profile)) === inbox;
  }

  async #pass(inbox: Inbox): Promise<void> {
    inbox.isDue = inbox.isBusy;
    if (inbox.isBusy || !this.#isActive(inbox)) return;
    clearTimeout(inbox.timer);
    inbox.isBusy = true;
    const mayStart = (): boolean => {
      if (inbox.failures === 0) this.#setState(inbox, { kind: 'sorting' });
      return this.#isActive(inbox);
    };
    try {
      const result = (await this.#host.waitsFor(inbox.profile)) ?? (await this.#host.sort(inbox.profile, mayStart));
      if (result) this.#conclude(inbox, result);
    } catch (error) {
      if (isCancelled(error)) this.#setState(inbox, { kind: 'watching', held: 0 });
      else this.#fail(inbox, (error as Error).message);
    }
    inbox.isBusy = false;
    if (inbox.isDue) await this.#pass(inbox);
  }

  #conclude(inbox: Inbox, result: InboxResult): void {
    if (result.kind !== 'sorted') return this.#wait(inbox, result);
    const { report, held, isStopped } = result;
    const { failed } = report;
    const hasNewFailure = failed.some(({ path }) => !inbox.toldFailures.has(path));
    const hasOtherNews = summaryOf({ ...report, failed: [] }) !== '';
    if (hasNewFailure || hasOtherNews) this.#announce(report);
    if (failed[0] && !isStopped) {
      for (const { path } of failed) inbox.toldFailures.add(path);
      return this.#retry(inbox, `${failed[0].path}: ${failed[0].detail}`);
    }
    inbox.failures = 0;
    inbox.toldFailures.clear();
    this.#setState(inbox, { kind: 'watching', held });
  }

  #wait(inbox: Inbox, wait: Exclude<InboxResult, { kind: 'sorted' }>): void {
    const { name } = inbox.profile;
    const isNew = !inbox.toldFailures.has(wait.kind) && this.#isActive(inbox);
    inbox.toldFailures.add(wait.kind);
    if (isNew && wait.kind === 'no-destination')
      this.#inform(`${name}: ${wait.folder} is not there. The inbox waits, and sorts when it is back.`);
    if (isNew && wait.kind === 'sweep')
      this.#complain(`${name}: Clean would take most of ${wait.folder}. The inbox waits for you on Sort.`);
    this.#setState(inbox, wait);
    if (wait.kind !== 'sweep') this.#passIn(inbox, this.#delays.waitMs);
  }

  #fail(inbox: Inbox, message: string): void {
    if (!this.#isActive(inbox)) return;
    // The message may hold a number, such as the free space, that differs each time.
    const cause = message.replace(/[\d.,]+/g, '');
    if (!inbox.toldFailures.has(cause))
      this.#complain(`The inbox of ${inbox.profile.name} was not sorted, and will try again. ${message}`);
    inbox.toldFailures.add(cause);
    this.#retry(inbox, message);
  }

  #retry(inbox: Inbox, reason: string): void {
    const { firstRetryMs, maxRetryMs } = this.#delays;
    this.#passIn(inbox, Math.min(maxRetryMs, firstRetryMs * 2 ** inbox.failures++));
    this.#setState(inbox, { kind: 'retrying', reason });
  }

  #passIn(inbox: Inbox, delay: number): void {
    clearTimeout(inbox.timer);
    if (this.#isActive(inbox)) inbox.timer = setTimeout(() => void this.#pass(inbox), delay);
  }

  #announce(report: InboxReport): void {
    const text = summaryOf(report);
    const isProblem = report.failed.length > 0;
    if (text && !this.#isClosed)
      this.#host.onNotice({ text, isProblem, isNeutral: report.sorted.length === 0, report });
  }

  #inform(text: string): void {
    this.#host.onNotice({ text, isProblem: false, isNeutral: true });
  }

  #complain(text: string): void {
    this.#host.onNotice({ text, isProblem: true });
  }

  #setState(inbox: Inbox, state: InboxState): void {
    if (JSON.stringify(state) === JSON.stringify(inbox.state)) return;
    inbox.state = state;
    if (this.#isActive(inbox)) this.#host.onStates(this.states);
  }
}
