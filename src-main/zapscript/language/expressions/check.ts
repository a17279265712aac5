import { UserError } from '../../../base/index.ts';
import { nearest } from '../../../output-path/index.ts';
import { MAX_EXPRESSION_DEPTH } from '../limits.ts';
import { variablesOf } from './environment.ts';
import { FUNCTIONS } from './functions.ts';
import { type Node, tooDeep } from './grammar.ts';
import { METHOD_NAMES } from './methods.ts';
import { programFor } from './operators.ts';
import { WALKS } from './predicates.ts';
import { Misspelling } from './tokens.ts';
import type { Budget } from './values.ts';

const VARIABLES = variablesOf({});

function refuseUnknown(at: number, what: string, name: string, known: string[]): never {
  throw new Misspelling(at, `there is no ${what} "${name.slice(0, 40)}". The nearest is "${nearest(name, known)}"`);
}

function checkNames(node: Node, locals: string[], budget: Budget): void {
  const [first, second] = node.parts;
  if (node.kind === 'variable' && !locals.includes(node.name) && !VARIABLES.has(node.name)) {
    if (!['#', '#index', '#acc'].includes(node.name))
      refuseUnknown(node.at, 'variable', node.name, [...VARIABLES.keys(), ...locals]);
    throw new Misspelling(node.at, `${node.name} belongs in a predicate, as in reduce(1..3, #acc + #)`);
  }
  if (node.kind === 'method' && !METHOD_NAMES.includes(node.name))
    refuseUnknown(node.at, 'method', node.name, METHOD_NAMES);
  if (node.kind === 'call') {
    const [fewest, most] =
      FUNCTIONS.get(node.name) ??
      WALKS.get(node.name) ??
      refuseUnknown(node.at, 'function', node.name, [...FUNCTIONS.keys(), ...WALKS.keys()]);
    if (node.parts.length < fewest || node.parts.length > most) {
      const count = fewest === most ? fewest : most === Infinity ? `${fewest} or more` : `${fewest} to ${most}`;
      throw new Misspelling(
        node.at,
        `${node.name} takes ${count} argument${most === 1 ? '' : 's'}, not ${node.parts.length}`,
      );
    }
  }

  if (second?.kind !== 'literal' || typeof second.value !== 'string') return;
  if (node.kind === 'member' && first?.kind === 'variable' && !locals.includes(first.name)) {
    const fields = VARIABLES.get(first.name);
    if (fields instanceof Map && !fields.has(second.value)) {
      refuseUnknown(second.at, `field of ${first.name} called`, second.value, [...fields.keys()] as string[]);
    }
  }
  if (node.kind === 'binary' && node.name === 'matches') {
    try {
      programFor(second.value, budget);
    } catch (error) {
      throw error instanceof UserError ? new Misspelling(second.at, error.message) : error;
    }
  }
}

/** Finds what is wrong in every branch, even those that would not run, and bounds the interpreter's recursion. */
export function check(node: Node, budget: Budget, locals = ['$env'], depth = 1): void {
  if (depth > MAX_EXPRESSION_DEPTH) throw tooDeep(node.at);
  // `a ?: b` and `a < b < c` share a node, so a short source can be a large tree.
  budget.spend(1);
  checkNames(node, locals, budget);
  node.parts.forEach((part, index) => {
    let inner = locals;
    if (index === 1 && node.kind === 'let') inner = [...locals, node.name];
    if (index === 1 && node.kind === 'call' && WALKS.has(node.name)) {
      inner = [...locals, '#', '#index', ...(node.name === 'reduce' ? ['#acc'] : [])];
    }
    check(part, budget, inner, depth + 1);
  });
}
