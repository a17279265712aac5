import * as v from 'valibot';

import { Cancelled, errorCode, FileError, UserError } from '../../base/index.ts';
import { collect, download, fetchFailure, followRedirects } from '../../files/index.ts';
import type { AddonSettings } from '../../settings/index.ts';
import { secretIn } from '../../store/index.ts';
import { type Addon, compilePattern } from './list.ts';
import { quoteSafely } from './names.ts';

const TOKEN_VARIABLE = 'CARTWRIGHT_GITHUB_TOKEN';
const MAX_DOWNLOAD_BYTES = 256 * 2 ** 20;
const MAX_RESPONSE_BYTES = 8 * 2 ** 20;
const REQUEST_TIMEOUT_MS = 30_000;

/** The newest thing that a repository has for an add-on. */
export interface Release {
  version: string;
  /** Differs whenever the files would, even under the same tag. */
  identity: string;
  file: string;
  url: string;
  size?: number;
  sha256?: string;
}

const ReleaseSchema = v.object({
  tag_name: v.pipe(v.string(), v.regex(/^\P{Cc}{1,255}$/u)),
  assets: v.array(
    v.object({
      name: v.pipe(v.string(), v.maxLength(1000)),
      id: v.optional(v.number()),
      size: v.optional(v.number()),
      updated_at: v.nullish(v.string()),
      digest: v.nullish(v.string()),
    }),
  ),
});
const BranchSchema = v.object({ commit: v.object({ sha: v.pipe(v.string(), v.regex(/^[0-9a-f]{7,64}$/)) }) });

class RateLimited extends UserError {}

const isLoopback = ({ hostname }: URL): boolean => /^(127(\.\d+){3}|localhost|\[::1\])$/.test(hostname);

function baseOf(address: string, setting: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url))) return url.href.replace(/\/+$/, '');
  throw new UserError(
    `addons.${setting} in the settings is ${quoteSafely(address)}. Give an address that starts with https://.`,
  );
}

function rateLimit({ status, headers }: Response, hasToken: boolean): RateLimited | undefined {
  const wait = headers.get('retry-after');
  if (status !== 429 && !(status === 403 && (wait || headers.get('x-ratelimit-remaining') === '0'))) return undefined;
  const lifts = new Date(
    wait ? Date.now() + Number(wait) * 1000 : Number(headers.get('x-ratelimit-reset') ?? NaN) * 1000,
  );
  const when = isNaN(+lifts) ? 'in a few minutes' : `after ${lifts.toLocaleString('sv')}, when it lifts`;
  const more = hasToken ? '' : `, or put a GitHub token in ${TOKEN_VARIABLE} for a higher limit`;
  return new RateLimited(`GitHub's rate limit is used up. Try again ${when}${more}.`);
}

/** Asks GitHub, or the server that the settings name, for releases and their files. */
export class GitHub {
  readonly #api: string;
  readonly #downloads: string;
  readonly #token = secretIn(TOKEN_VARIABLE)?.trim();
  readonly #signal?: AbortSignal;
  /** Asking again while limited can get an address banned. */
  #limited?: RateLimited;

  constructor({ api, downloads }: AddonSettings, signal?: AbortSignal) {
    this.#api = baseOf(api, 'api');
    this.#downloads = baseOf(downloads, 'downloads');
    this.#signal = signal;
    // fetch would quote it in its complaint.
    if (/[^!-~]/.test(this.#token ?? ''))
      throw new UserError(`${TOKEN_VARIABLE} does not hold a token. Copy it again.`);
  }

  async newest({ owner, repo, type, pattern }: Addon): Promise<Release> {
    const place = `${owner}/${repo}`;
    if (type === 'github.master') {
      const branch = await this.#ask(`${place}/branches/master`, BranchSchema);
      if (!branch) throw await this.#missing(place, 'has no branch named master. Choose a type that takes a release');
      const { sha } = branch.commit;
      const url = `${this.#downloads}/${place}/archive/${sha}.tar.gz`;
      return { version: sha.slice(0, 7), identity: JSON.stringify([place, type, sha]), file: `${sha}.tar.gz`, url };
    }
    const release = await this.#ask(`${place}/releases/latest`, ReleaseSchema);
    if (!release) {
      const fault =
        'has no release (drafts and pre-releases do not count). The type github.master takes its files as they are';
      throw await this.#missing(place, fault);
    }
    const { tag_name: version, assets } = release;
    const program = compilePattern(pattern);
    const asset = assets.find(({ name }) => program.test(name));
    if (!asset) {
      const names = assets.slice(0, 30).map(({ name }) => quoteSafely(name));
      throw new UserError(
        assets.length > 0
          ? `No file in release ${version} of ${place} matches ${quoteSafely(pattern)}. It has ${names.join(', ')}. Change the pattern.`
          : `Release ${version} of ${place} has no files. The type github.master takes the repository's own.`,
      );
    }
    const { name: file, id, size, updated_at: updated, digest } = asset;
    return {
      version,
      identity: JSON.stringify([place, type, version, file, id, size, updated]),
      file,
      url: `${this.#downloads}/${place}/releases/download/${encodeURIComponent(version)}/${encodeURIComponent(file)}`,
      size,
      sha256: digest?.match(/^sha256:([0-9a-f]{64})$/)?.[1],
    };
  }

  async fetchInto(file: string, { url, size = 0 }: Release): Promise<void> {
    if (size > MAX_DOWNLOAD_BYTES) throw new FileError(url, `refused: it is over ${MAX_DOWNLOAD_BYTES / 2 ** 20} MB`);
    await download(url, file, {
      signal: this.#signal,
      maxBytes: MAX_DOWNLOAD_BYTES,
      get: ({ signal }) => this.#get(url, signal, false),
    });
  }

  async #missing(place: string, otherwise: string): Promise<UserError> {
    return new UserError(
      (await this.#ask(place, v.object({})))
        ? `${place} ${otherwise}.`
        : `There is no repository ${place}, or it is private. Check its owner and its name.`,
    );
  }

  async #ask<T>(route: string, schema: v.GenericSchema<unknown, T>): Promise<T | undefined> {
    if (this.#limited) throw this.#limited;
    const url = `${this.#api}/repos/${route}`;
    try {
      const signal = AbortSignal.any([
        AbortSignal.timeout(REQUEST_TIMEOUT_MS),
        ...(this.#signal ? [this.#signal] : []),
      ]);
      const response = await this.#get(url, signal, true);
      const body = await collect((response.body ?? []) as AsyncIterable<Buffer>, MAX_RESPONSE_BYTES);
      if (response.status === 404) return undefined;
      if (response.status === 401 && this.#token)
        throw new Error(`the token was refused; renew or unset ${TOKEN_VARIABLE}`);
      if (!response.ok) throw new Error(`the server answered ${response.status}; try again later`);
      return v.parse(schema, JSON.parse(body.toString()));
    } catch (error) {
      if (this.#signal?.aborted) throw new Cancelled();
      if (error instanceof RateLimited) throw error;
      const isGarbled = error instanceof SyntaxError || v.isValiError(error);
      throw FileError.at(url, isGarbled ? "the answer is not GitHub's; check addons.api in the settings" : error);
    }
  }

  /** Follows redirects itself, to look at each before anything is sent there. */
  async #get(address: string, signal: AbortSignal, isApi: boolean): Promise<Response> {
    // Node would accept any certificate, and what is fetched here is later run as root.
    if (process.env.NODE_TLS_REJECT_UNAUTHORIZED === '0')
      throw new Error('certificates cannot be checked while NODE_TLS_REJECT_UNAUTHORIZED is 0; unset it');
    return followRedirects(new URL(address), {
      request: (url) => this.#request(url, signal, isApi),
      allow({ from, to }) {
        if (to.protocol !== 'https:' && !(from.protocol === 'http:' && to.protocol === 'http:' && isLoopback(to)))
          throw new Error(`refused: it redirects to ${to.protocol}//${to.host}, which is not encrypted`);
      },
    });
  }

  /** Makes one request. The token goes only to the API's own origin. */
  async #request(url: URL, signal: AbortSignal, isApi: boolean): Promise<Response> {
    const headers: Record<string, string> = { 'user-agent': 'Cartwright' };
    if (isApi) headers.accept = 'application/vnd.github+json';
    if (isApi && this.#token && url.origin === new URL(this.#api).origin)
      headers.authorization = `Bearer ${this.#token}`;
    const response = await fetch(url, { headers, signal, redirect: 'manual' }).catch((error: Error) => {
      const isDistrusted = /CERT|SIGNATURE|ISSUER/.test(errorCode(error.cause) ?? '');
      const cause = (error.cause as Error | undefined)?.message;
      throw isDistrusted
        ? new Error(`its certificate is not trusted (${cause}); check this computer's clock, and any proxy`)
        : fetchFailure(error);
    });
    const limited = rateLimit(response, !!this.#token);
    if (!limited) return response;
    await response.body?.cancel();
    this.#limited = limited;
    throw limited;
  }
}
