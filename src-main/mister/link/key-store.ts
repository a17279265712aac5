import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';

import { outsideAsar } from '../../files/index.ts';

/** Long enough to answer the system's question about a locked store. */
const KEY_STORE_TIMEOUT_MS = 30_000;

// On a D-Bus that does not answer, even the library's asynchronous entry blocks its thread, so it gets a process that
// can be ended. Unless a store is named, it falls back to the Linux kernel's keyring, which forgets at a restart.
const PROGRAM = `
const { library, action, id, password } = JSON.parse(fs.readFileSync(0, 'utf8'));
const entry = new (module.require(library).Entry)('Cartwright MiSTer', id, { linux: { store: 'secret-service' } });
if (action === 'keep') entry.setPassword(password);
if (action === 'forget') entry.deleteCredential();
else process.stdout.write(entry.getPassword() ?? '');
`;

export interface KeyStoreRequest {
  action: 'read' | 'keep' | 'forget';
  id: string;
  password?: string;
}

const installed = (name: string): string => outsideAsar(createRequire(import.meta.url).resolve(name));

/** Finds a Node to run. A packaged Electron refuses to act as one, so the app uses the command line's. */
function plainNode(): string {
  if (!process.versions.electron) return process.execPath;
  return installed(process.platform === 'win32' ? 'node/bin/node.exe' : 'node/bin/node');
}

/** Gives the password that the system's store has afterwards: none if there is no store, or none that answers. */
export function askKeyStore(request: KeyStoreRequest, signal: AbortSignal): Promise<string | undefined> {
  const library = installed('@napi-rs/keyring');
  const env = { ...process.env, NODE_OPTIONS: undefined };
  return new Promise((resolve) => {
    const options = { env, signal, timeout: KEY_STORE_TIMEOUT_MS, windowsHide: true };
    const child = execFile(plainNode(), ['-e', PROGRAM], options, (error, output) =>
      resolve((!error && output) || undefined),
    );
    child.stdin?.on('error', () => {}).end(JSON.stringify({ library, ...request }));
  });
}
