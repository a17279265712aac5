import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';

/** Long enough to answer the system's question about a locked store. */
const PATIENCE_MS = 30_000;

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

/** Gives the password that the system's store has afterwards: none if there is no store, or none that answers. */
export function askKeyStore(request: KeyStoreRequest, signal: AbortSignal): Promise<string | undefined> {
  const library = createRequire(import.meta.url).resolve('@napi-rs/keyring');
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return new Promise((resolve) => {
    const options = { env, signal, timeout: PATIENCE_MS, windowsHide: true };
    const child = execFile(process.execPath, ['-e', PROGRAM], options, (error, output) =>
      resolve((!error && output) || undefined),
    );
    child.stdin?.on('error', () => {}).end(JSON.stringify({ library, ...request }));
  });
}
