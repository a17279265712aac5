import fs from 'node:fs';
import path from 'node:path';
import { root } from '../checkout.ts';
import { ELECTRON_PACKAGES, FALLBACK_PACKAGES, installDebianPackages } from '../debian.ts';
import { chooseRuntime, requestedRuntime, type RuntimeName } from './choice.ts';
import { CURRENT_VERSION, currentExecutable, currentFolder } from './current.ts';
import { FALLBACK_VERSION, fallbackExecutable, installFallback } from './fallback.ts';
import { compileSqliteBinding, sqliteBinding } from './sqlite-binding.ts';

export interface Runtime {
  name: RuntimeName;
  /** Electron's. */
  version: string;
  folder: string;
  executable: string;
  /** Only where better-sqlite3's own does not load. */
  sqliteBinding?: string;
}

export interface AppCommand {
  executable: string;
  args: string[];
  env: Record<string, string>;
}

/** Takes the caller's Debian packages too, so that a user who is not root is given a single command. */
export async function setUpRuntime(debianPackages: string[] = []): Promise<void> {
  const mustMakeFallback = chooseRuntime() === 'fallback' && !fallbackIsReady();
  await installDebianPackages([
    ...ELECTRON_PACKAGES,
    ...debianPackages,
    ...(mustMakeFallback ? FALLBACK_PACKAGES : []),
  ]);
  if (!mustMakeFallback) return;
  await installFallback();
  await compileSqliteBinding(fallbackExecutable());
}

/** How to start this checkout's built app on the runtime that was set up. Installs nothing. */
export function appCommand(): AppCommand {
  // Chromium refuses to start its sandbox as root.
  const args = [root, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const env = { ...process.env } as Record<string, string>;
  // Terminals inside Electron-based editors can leak this, and it turns Electron into plain Node.
  delete env.ELECTRON_RUN_AS_NODE;

  const { executable, sqliteBinding } = runtime();
  return { executable, args, env: sqliteBinding ? { ...env, CARTWRIGHT_SQLITE_BINDING: sqliteBinding } : env };
}

/** The runtime that was set up. Installs nothing. */
export function runtime(): Runtime {
  const requested = requestedRuntime();
  const current = currentExecutable();
  if (requested !== 'fallback' && current) {
    return { name: 'current', version: CURRENT_VERSION, folder: currentFolder(), executable: current };
  }
  if (requested !== 'current' && fallbackIsReady()) {
    const executable = fallbackExecutable();
    const folder = path.dirname(executable);
    return { name: 'fallback', version: FALLBACK_VERSION, folder, executable, sqliteBinding: sqliteBinding() };
  }
  throw new Error('No Electron runtime is set up. `npm start` and `npm run test:app` set one up.');
}

function fallbackIsReady(): boolean {
  return fs.existsSync(fallbackExecutable()) && fs.existsSync(sqliteBinding());
}
