import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const SECRETS = ['CARTWRIGHT_MISTER_PASSWORD', 'CARTWRIGHT_GITHUB_TOKEN'] as const;

/**
 * Takes the secrets out of the environment, so that no program inherits them, however it is started. Call it before any
 * worker starts, as each gets a copy of both places.
 */
export function withholdSecrets(): void {
  for (const name of SECRETS) {
    setEnvironmentData(name, secretIn(name) ?? '');
    Reflect.deleteProperty(process.env, name);
  }
}

/** What a variable held when Cartwright started. */
export const secretIn = (name: (typeof SECRETS)[number]): string | undefined =>
  process.env[name] || (getEnvironmentData(name) as string | undefined) || undefined;
