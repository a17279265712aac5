import { UserError } from '../../../base/index.ts';
import { MAX_SCRIPT_BYTES } from '../limits.ts';
import type { Text } from '../model.ts';
import { check } from './check.ts';
import { type Environment, variablesOf } from './environment.ts';
import { type Node, parseExpression } from './grammar.ts';
import { interpret } from './interpret.ts';
import { plainFloat } from './print.ts';
import { Misspelling } from './tokens.ts';
import { Budget, Counted, fail, refuseLength, typeOf, type Value } from './values.ts';

export class ExpressionError extends UserError {
  override name = 'ExpressionError';
  /** An index into the expression's source, if the fault has a place. */
  readonly position: number | undefined;

  constructor(source: string, cause: UserError) {
    const position = cause instanceof Misspelling ? cause.at : undefined;
    const shown = source.length > 60 ? `${source.slice(0, 60)}…` : source;
    const place = position === undefined ? '' : `, at character ${position + 1}`;
    super(`In [[${shown}]]${place}: ${cause.message.replace(/\.$/, '')}.`);
    this.position = position;
  }
}

function withTree<T>(source: string, budget: Budget, use: (tree: Node) => T): T {
  try {
    if (source.length > MAX_SCRIPT_BYTES) fail(`an expression is at most ${MAX_SCRIPT_BYTES / 1024} KiB long`);
    const tree = parseExpression(source);
    check(tree, budget);
    return use(tree);
  } catch (error) {
    throw error instanceof UserError ? new ExpressionError(source, error) : error;
  }
}

/** Throws for bad syntax, a bad regular expression, or an unknown name, without running anything. */
export function checkExpression(source: string): void {
  withTree(source, new Budget(), () => undefined);
}

function asArgument(value: Value): string {
  if (typeof value === 'number') return plainFloat(value);
  if ((value !== null && typeof value !== 'object') || value instanceof Counted) return String(value);
  const remedy = value === null ? 'Give it a default with ??' : 'Convert it, as with string(), join() or .Format()';
  return fail(`the result must be a string, number or bool, not ${typeOf(value)}. ${remedy}`);
}

/** The text with the result of each expression in its place. A result is never read as ZapScript. */
export function evaluate(text: Text, environment: Environment, budget = new Budget()): string {
  let variables: Map<string, Value> | undefined;
  let result = '';
  for (const part of text) {
    if (typeof part === 'string') {
      result += part;
      continue;
    }
    withTree(part.expression, budget, (tree) => {
      result += asArgument(interpret(tree, (variables ??= variablesOf(environment)), budget));
      refuseLength(result.length);
    });
  }
  return result;
}
