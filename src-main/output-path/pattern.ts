/** Parses a regular expression as users write it: bare, or as `/pattern/flags`. Throws a SyntaxError. */
export function parsePattern(text: string): RegExp {
  const [, body = text, flags = ''] = /^\/(.+)\/([a-z]*)$/s.exec(text) ?? [];
  // With these two flags an expression remembers its last match, and would skip every other game.
  return new RegExp(body, flags.replace(/[gy]/g, ''));
}
