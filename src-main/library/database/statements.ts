import type { Database, Statement } from '../../store/index.ts';

export type Sql = (text: string) => Statement;

/** Gives the test for a value in the JSON list that `parameter` gives. */
export const oneOf = (parameter: string): string => `IN (SELECT value FROM json_each(${parameter}))`;

/** Turns compared parameters into expressions. Otherwise SQLite plans the statement again for every value. */
const plannedOnce = (text: string): string => text.replace(/([=<>]) ([?@])/g, '$1 +$2');

/** Prepares each statement once, which takes longer than running most of them. */
export function statementsOf(database: Database): Sql {
  const prepared = new Map<string, Statement>();
  return (text) => prepared.get(text) ?? prepared.set(text, database.prepare(plannedOnce(text))).get(text)!;
}
