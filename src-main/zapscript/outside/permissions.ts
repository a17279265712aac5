import { UserError } from '../../base/index.ts';
import type { Database } from '../../store/index.ts';
import { programPath } from './programs.ts';

/** A host that scripts may contact, or a program that they may run: its full path, or `mister:` and a script. */
export interface Permission {
  kind: 'host' | 'program';
  name: string;
}

/** Resolves if the user has allowed it, or does so now. `detail` is the address or command line that wants it. */
export type Ask = (permission: Permission, detail: string, signal: AbortSignal) => Promise<void>;

function normalName({ kind, name }: Permission): string {
  if (kind === 'program') return name.startsWith('mister:') ? name : programPath(name);
  const [, host, port = ''] = /^(?:\w+:\/\/)?(\[[^\]]+\]|[^/:@\s*]+)(:\d+)?\/?$/.exec(name.trim()) ?? [];
  if (!host || !URL.canParse(`http://${host}${port}`)) throw new UserError(`"${name}" is no host, such as nas.local.`);
  return new URL(`http://${host}`).hostname + port;
}

/** What the user has allowed scripts to reach. */
export class Permissions {
  readonly #database: Database;

  constructor(userData: Database) {
    this.#database = userData;
  }

  all(): Permission[] {
    return this.#database.prepare('SELECT kind, name FROM permissions ORDER BY kind, name').all() as Permission[];
  }

  /** A host that was allowed without a port is allowed on all. */
  has({ kind, name }: Permission): boolean {
    const names = kind === 'host' ? [name, name.replace(/:\d+$/, '')] : [name];
    return this.all().some((one) => one.kind === kind && names.includes(one.name));
  }

  allow(permission: Permission): Permission {
    const normal = { kind: permission.kind, name: normalName(permission) };
    this.#database.prepare('INSERT OR IGNORE INTO permissions VALUES (@kind, @name)').run(normal);
    return normal;
  }

  forbid(permission: Permission): void {
    const remove = (name: string): boolean =>
      this.#database.prepare('DELETE FROM permissions WHERE kind = ? AND name = ?').run(permission.kind, name).changes >
      0;
    // A program that has been uninstalled has no path to find.
    if (!remove(permission.name) && !remove(normalName(permission)))
      throw new UserError(`${permission.name} was not allowed.`);
  }
}
