import type { DriverHost } from '../driver.ts';

/** Drivers say how things stand each time that they look; only a change is news. */
export function withoutRepeats(news: DriverHost): DriverHost {
  let last: string | undefined;
  return {
    attach: (info) => news.attach(info),
    hint(text) {
      if (text !== last) news.hint((last = text));
    },
  };
}

/** The first line, since a failure to load native code goes on for many. */
export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n', 1)[0]!;
}
