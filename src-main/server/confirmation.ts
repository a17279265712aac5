import { createHmac, randomBytes } from 'node:crypto';

// A browser reports an address as its user's own even when a site that the user opened has redirected to it. So a
// browser without the key runs nothing at once: it is shown a link, which no other site can read or frame.

const SECRET = randomBytes(32);

const proofOf = (path: string): string => createHmac('sha256', SECRET).update(path).digest('hex');
const escaped = (text: string): string => text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

export function isConfirmed(url: string): boolean {
  const [path = '', query] = url.split('?', 2);
  return query === `confirm=${proofOf(path)}`;
}

export function confirmationPage(path: string, script: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="dark light">
<title>Cartwright</title><h1>Run this in Cartwright?</h1><pre>${escaped(script)}</pre>
<p><a href="?confirm=${proofOf(path)}" rel="noreferrer">Run it</a></p></html>`;
}
