import { canonical } from '../../files/index.ts';
import { type MisterDevice, SettingsFile } from '../../settings/index.ts';
import { CARD, type Device } from '../device.ts';
import { cardDevice } from './card.ts';
import { findDevice } from './devices.ts';
import { HostKeyChanged, HostKeys } from './host-keys.ts';
import { logIn, offeredKey, PasswordNeeded } from './login.ts';
import { Passwords } from './passwords.ts';
import { sshDevice } from './ssh-device.ts';

/** Starts the id of a card that is not in the settings. Journals store such ids. */
const LOOSE_CARD = 'card:';

export interface OpenOptions {
  /** The folder of a card, which need not be in the settings. */
  card?: string;
  /** False where nobody is waiting, so that no question appears. */
  mayAsk?: boolean;
}

export interface MisterStatus {
  id: string;
  name: string;
  state: 'online' | 'offline' | 'needs password' | 'key changed';
  problem?: string;
  core?: string;
  freeBytes?: number;
  fingerprint?: string;
  offeredFingerprint?: string;
}

/** Opens the user's MiSTers. Each has one connection, made when it is first wanted and again after it is lost. */
export class Misters {
  readonly hostKeys: HostKeys;
  readonly passwords: Passwords;
  readonly #settings: SettingsFile;
  readonly #links = new Map<string, { settings: string; mayAsk: boolean; device: Promise<Device> }>();
  readonly #closing = new AbortController();

  constructor(home: string) {
    this.#settings = new SettingsFile(home);
    this.hostKeys = new HostKeys(home);
    this.passwords = new Passwords(canonical(home));
  }

  list(): MisterDevice[] {
    return this.#settings.load().settings.mister.devices;
  }

  /** Finds a device by its id or name. With neither, gives the chosen device or the only one. */
  find(nameOrId?: string): MisterDevice {
    return findDevice(this.#settings.read().mister, nameOrId);
  }

  /** Opens a device or a card. The connection is shared, so closing the result leaves it open for the others. */
  async open(nameOrId?: string, { card, mayAsk = true }: OpenOptions = {}): Promise<Device> {
    if (nameOrId?.startsWith(LOOSE_CARD)) card ??= nameOrId.slice(LOOSE_CARD.length);
    if (card) return cardDevice(LOOSE_CARD + canonical(card), card, card);
    const wanted = this.find(nameOrId);
    if (wanted.card) return cardDevice(wanted.id, wanted.name, wanted.card);
    const device = await this.#link(wanted, mayAsk);
    return {
      ...device,
      get isLost() {
        return device.isLost;
      },
      close: async () => {},
    };
  }

  /** Tells a device's state. One that cannot be used gives its reason, and does not throw. */
  async status(nameOrId?: string, options: OpenOptions = {}): Promise<MisterStatus> {
    const { id, name } = options.card ? { id: '', name: options.card } : this.find(nameOrId);
    let fingerprint: string | undefined;
    try {
      const { live, drive } = await this.open(id, options);
      if (live) fingerprint = this.hostKeys.pinned(id);
      const [core, freeBytes] = await Promise.all([live?.coreName(), drive.freeBytes(CARD)]);
      return { id, name, state: 'online', core, freeBytes, fingerprint };
    } catch (error) {
      const failed = { id, name, problem: (error as Error).message };
      if (error instanceof HostKeyChanged)
        return { ...failed, state: 'key changed', fingerprint: error.pinned, offeredFingerprint: error.offered };
      return { ...failed, state: error instanceof PasswordNeeded ? 'needs password' : 'offline', fingerprint };
    }
  }

  /** Gives the fingerprint of the key that a device shows now, pinned or not. */
  offeredKey(nameOrId?: string): Promise<string> {
    return offeredKey(this.find(nameOrId));
  }

  /** Closes a device's connection, and deletes its host key and password. */
  async forget({ id, card }: MisterDevice): Promise<void> {
    this.#drop(id);
    this.hostKeys.forget(id);
    if (!card) await this.passwords.forget(id);
  }

  close(): void {
    this.#closing.abort();
    this.passwords.close();
    for (const id of [...this.#links.keys()]) this.#drop(id);
  }

  #drop(id: string): void {
    const closing = this.#links.get(id)?.device.then((device) => device.close());
    closing?.catch(() => {});
    this.#links.delete(id);
  }

  async #link(wanted: MisterDevice, mayAsk: boolean): Promise<Device> {
    const settings = JSON.stringify(wanted);
    for (let link; (link = this.#links.get(wanted.id));) {
      if (link.settings === settings) {
        const couldAsk = link.mayAsk;
        const device = await link.device.catch((error: unknown) => {
          if (couldAsk || !mayAsk || !(error instanceof PasswordNeeded)) throw error;
        });
        if (device && !device.isLost) return device;
      }
      if (this.#links.get(wanted.id) === link) this.#drop(wanted.id);
    }
    const { hostKeys, passwords } = this;
    const device = logIn(wanted, { hostKeys, passwords, mayAsk, signal: this.#closing.signal }).then((connection) =>
      sshDevice(wanted, connection),
    );
    this.#links.set(wanted.id, { settings, mayAsk, device });
    device.catch(() => this.#links.get(wanted.id)?.device === device && this.#links.delete(wanted.id));
    return device;
  }
}
