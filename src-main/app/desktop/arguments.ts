import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The files that a start of the app names. A file manager gives paths or `file:` URLs, among Chromium's switches.
 * From a checkout, the first such word is the app's own folder.
 */
export function filesNamed(argv: readonly string[], isCheckout: boolean, folder: string, paths = path): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const words = argv.filter((word, at) => at > 0 && word !== '' && (at > end || !word.startsWith('-')));
  return words.slice(isCheckout ? 1 : 0).map((word) => paths.resolve(folder, fromUrl(word, paths.sep === '\\')));
}

function fromUrl(word: string, windows: boolean): string {
  try {
    return /^file:\/\//i.test(word) ? fileURLToPath(word, { windows }) : word;
  } catch {
    // It will be reported as a file that is not there.
    return word;
  }
}
