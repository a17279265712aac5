import type { AnyAuthMethod } from 'ssh2';

import { FileError, UserError } from '../../base/index.ts';
import { expandHome, readText } from '../../files/index.ts';
import type { MisterDevice } from '../../settings/index.ts';
import { secretIn } from '../../store/index.ts';
import { Connection, LoginRefused } from './connection.ts';
import type { HostKeys } from './host-keys.ts';
import type { Passwords } from './passwords.ts';

const MAX_PASSWORD_PROMPTS = 3;

export class PasswordNeeded extends UserError {}

export interface LoginContext {
  hostKeys: HostKeys;
  passwords: Passwords;
  mayAsk: boolean;
  signal: AbortSignal;
}

async function keyMethod({ keyFile, user }: MisterDevice): Promise<AnyAuthMethod> {
  const { default: ssh2 } = await import('ssh2');
  const key = readText(expandHome(keyFile));
  const parsed = ssh2.utils.parseKey(key);
  if (parsed instanceof Error || !parsed.isPrivateKey())
    throw new FileError(
      keyFile,
      'this is no private key, or it has a passphrase; give such a key to ssh-agent instead',
    );
  return { type: 'publickey', username: user, key };
}

/** Tries keys, then the passwords that are known, and then asks. Each has a connection, so none waits for a person. */
export async function logIn(device: MisterDevice, context: LoginContext): Promise<Connection> {
  const { hostKeys, passwords, mayAsk, signal } = context;
  const { id, name, user: username } = device;
  const attempt = (...methods: AnyAuthMethod[]): Promise<Connection | undefined> =>
    Connection.open(device, { methods, signal, checkKey: (offered) => hostKeys.check(device, offered) }).catch(
      (error: unknown) => {
        if (error instanceof LoginRefused) return undefined;
        throw error;
      },
    );
  const withPassword = (password: string): Promise<Connection | undefined> =>
    attempt({ type: 'password', username, password });

  const agent = process.env.SSH_AUTH_SOCK;
  const keys: AnyAuthMethod[] = device.keyFile ? [await keyMethod(device)] : [];
  if (agent && !device.keyFile) keys.push({ type: 'agent', username, agent });
  // Even with no key, this finds a MiSTer that is off or has changed before anyone is asked for a password.
  const byKey = await attempt({ type: 'none', username }, ...keys).catch((error: unknown) => {
    // sshd hangs up on an agent with many keys.
    if (keys[0]?.type === 'agent' && /authentication failures/i.test((error as Error).message)) return undefined;
    throw error;
  });
  if (byKey) return byKey;

  let wasWrong = false;
  for (const source of [() => secretIn('CARTWRIGHT_MISTER_PASSWORD'), () => passwords.known(id)]) {
    const password = await source();
    const connection = password ? await withPassword(password) : undefined;
    if (connection) return connection;
    wasWrong ||= !!password;
  }
  for (let asked = 0; mayAsk && asked < MAX_PASSWORD_PROMPTS; asked++) {
    const password = await passwords.ask(device, wasWrong);
    if (password === undefined) break;
    const connection = await withPassword(password);
    if (connection) return passwords.keep(id, password).then(() => connection);
    wasWrong = true;
  }
  const cause = wasWrong ? 'refused the password' : `${device.keyFile && 'refused the key, and '}needs the password`;
  throw new PasswordNeeded(
    `${name} ${cause} of ${username}. Give it in the app, at a terminal, or in CARTWRIGHT_MISTER_PASSWORD. A new MiSTer's is 1.`,
  );
}

/** Gives the key that a device shows now. Nothing is sent to it. */
export async function offeredKey(device: MisterDevice): Promise<string> {
  let offered = '';
  const checkKey = (fingerprint: string): never => {
    offered = fingerprint;
    throw new LoginRefused();
  };
  await Connection.open(device, { methods: [], checkKey }).catch((error: unknown) => {
    if (!offered) throw error;
  });
  return offered;
}
