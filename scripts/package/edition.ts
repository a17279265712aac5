import manifest from '../../package.json' with { type: 'json' };
import type { Runtime } from '../runtime/index.ts';

export interface Target {
  platform: NodeJS.Platform;
  arch: NodeJS.Architecture;
}

/** What one package is. Each is built on its own platform, as npm installs only that platform's binaries. */
export interface Edition extends Target {
  runtime: Runtime;
  version: string;
  description: string;
  /** It says so in its version and description, and only it lets a debugger into the main process. */
  isTest: boolean;
}

export const APP_ID = 'org.cartwright.app';
/** On Linux `cartwright` is the command line, so the window's program needs another name. */
export const LINUX_EXECUTABLE = 'cartwright-app';
export const LINUX_FOLDER = '/opt/Cartwright';

/** A `label` asks for a test build, which is also all that the fallback runtime can give. */
export function editionFor(runtime: Runtime, label?: string): Edition {
  const { version, description } = manifest;
  const base = { platform: process.platform, arch: process.arch, runtime };
  if (runtime.name === 'current' && !label) return { ...base, version, description, isTest: false };
  return {
    ...base,
    version: `${version}-test.${label ?? `electron${parseInt(runtime.version)}`}`,
    description: `Test build on Electron ${runtime.version}, not for release. ${description}`,
    isTest: true,
  };
}
