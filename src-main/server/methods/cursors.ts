import { createHash } from 'node:crypto';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';

// A cursor holds the last row's place in the order, not its number, so paging survives a scan. `scope` is whatever
// chose and ordered the rows.

export const CursorSchema = v.optional(v.pipe(v.string(), v.maxLength(32_768)));

const digest = (scope: unknown): string =>
  createHash('sha1').update(JSON.stringify(scope)).digest('base64url').slice(0, 8);

export const cursorAt = (place: unknown, scope: unknown): string =>
  Buffer.from(JSON.stringify([digest(scope), place])).toString('base64url');

export function placeOf<S extends v.GenericSchema>(
  cursor: string | undefined,
  scope: unknown,
  schema: S,
): v.InferOutput<S> | undefined {
  if (!cursor) return undefined;
  try {
    return v.parse(
      v.tuple([v.literal(digest(scope)), schema]),
      JSON.parse(Buffer.from(cursor, 'base64url').toString()),
    )[1];
  } catch {
    throw new UserError('That cursor is not from this listing. Repeat its other params, or start again without one.');
  }
}

export const pagination = (next: unknown, scope: unknown, pageSize: number): object => ({
  hasNextPage: next !== undefined,
  pageSize,
  nextCursor: next === undefined ? undefined : cursorAt(next, scope),
});
