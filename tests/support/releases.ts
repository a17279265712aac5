import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';

import { pack } from 'tar-stream';

/** Makes a tar from `{ name: text }`, or `{ name: header }` with an optional `text`; or from a list of such pairs. */
export function tarOf(entries) {
  const tar = pack();
  for (const [name, given] of Array.isArray(entries) ? entries : Object.entries(entries)) {
    const { text = '', ...header } = typeof given === 'string' || Buffer.isBuffer(given) ? { text: given } : given;
    tar.entry({ name, ...header }, header.type ? undefined : text);
  }
  tar.finalize();
  return buffer(tar);
}

export const tgzOf = async (entries) => zlib.gzipSync(await tarOf(entries));
export const linkTo = (linkname) => ({ type: 'symlink', linkname });
export const program = (body) => ({ text: `#!/bin/sh\n${body}\n`, mode: 0o755 });

/** Uuencodes with Perl, so that the decoder is not tested against its own author. */
export const uuencoded = (bytes) =>
  `begin 644 -\n${execFileSync('perl', ['-0777', '-e', 'print pack "u", <STDIN>'], { input: bytes })}\`\nend\n`;

export const selfExtracting = (bytes) =>
  Buffer.from(`#!/bin/sh\nexit 0\n${uuencoded(execFileSync('xz', ['-0'], { input: bytes }))}`);

/** A self-signed certificate for 127.0.0.1. */
export function certificateIn(folder) {
  const [key, file] = ['key.pem', 'cert.pem'].map((name) => path.join(folder, name));
  const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=releases';
  const more = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', file];
  execFileSync('openssl', [...words.split(' '), ...more], { stdio: 'pipe' });
  return { file, key: fs.readFileSync(key), cert: fs.readFileSync(file) };
}

/** Serves GitHub's API and downloads on loopback. Like the real one, it redirects each download. The caller closes it. */
export async function releaseHost(tls) {
  const routes = new Map();
  const requests = [];
  const answer = (request, response) => {
    requests.push({ url: request.url, token: request.headers.authorization });
    const route = routes.get(decodeURIComponent(request.url));
    if (typeof route === 'function') route(response);
    else if (route) response.end(Buffer.isBuffer(route) ? route : JSON.stringify(route));
    else response.writeHead(404).end('{"message":"Not Found"}');
  };
  const server = tls ? https.createServer(tls, answer) : http.createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  let lastId = 0;
  const serve = (route, bytes) => {
    const location = `/objects/${++lastId}`;
    routes.set(location, bytes).set(route, (response) => response.writeHead(302, { location }).end());
    return lastId;
  };
  return {
    url,
    routes,
    requests,
    settings: { api: `${url}/api`, downloads: url },
    downloads: () => requests.filter((request) => request.url.startsWith('/objects/')).length,
    close: () => void server.close().closeAllConnections(),
    release(place, tag, files) {
      const assets = Object.entries(files).map(([name, bytes]) => ({
        id: serve(`/${place}/releases/download/${tag}/${name}`, bytes),
        name,
        size: bytes.length,
        digest: `sha256:${createHash('sha256').update(bytes).digest('hex')}`,
      }));
      routes.set(`/api/repos/${place}`, {}).set(`/api/repos/${place}/releases/latest`, { tag_name: tag, assets });
    },
    master(place, sha, bytes) {
      serve(`/${place}/archive/${sha}.tar.gz`, bytes);
      routes.set(`/api/repos/${place}`, {}).set(`/api/repos/${place}/branches/master`, { commit: { sha } });
    },
  };
}
