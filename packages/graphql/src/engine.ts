import type { Logger, Problems } from '@tenon/core';
import { isDeeperThan } from '@tenon/core/support';
import { execute, GraphQLError, type GraphQLFormattedError, getOperationAST, OperationTypeNode } from 'graphql';
import { fieldsOf, type ResolvedField, type Surroundings } from './api/fields.js';
import type { ResolverContext } from './api/operations.js';
import { badRequest } from './errors.js';
import { createPrepare } from './execution/documents.js';
import { Execution } from './execution/execution.js';
import { describeFailures, describeRefusal } from './execution/failures.js';
import { MAX_ERRORS, MAX_NESTING, overLimit } from './execution/limits.js';
import { hasInheritedNames, type Variables, withAllDigits, withoutPrototypes } from './execution/variables.js';
import { FAILURE_WEIGHT } from './execution/weights.js';
import { stringifyExactly } from './schema/exact-numbers.js';
import { isExact } from './schema/scalars.js';
import { buildSchema, printDefinition } from './schema/schema.js';
import type { GraphQLSettings } from './settings.js';

export interface GraphQLRequest {
  readonly query: string;
  readonly operationName: string | undefined;
  readonly variables: Variables | undefined;
  /** The variables with their numbers as text, unless other middleware has parsed them. */
  readonly writtenVariables: (() => unknown) | undefined;
  readonly mayMutate: boolean;
}

export interface Outcome {
  readonly json: string;
  /** Why nothing ran, if nothing did. */
  readonly refusals?: readonly GraphQLFormattedError[];
}

export interface Engine {
  readonly fields: readonly ResolvedField[];
  /** The schema's definition. */
  describe(): string;
  run(request: GraphQLRequest, context: ResolverContext): Promise<Outcome>;
}

function refuse(errors: readonly GraphQLError[]): Outcome {
  const refusals = errors.map(describeRefusal);
  return { json: JSON.stringify({ errors: refusals }), refusals };
}

/** What is wrong goes to `problems`, and the engine must then not be used. */
export function createEngine(
  settings: GraphQLSettings,
  surroundings: Surroundings & { readonly logger: Logger },
  problems: Problems,
): Engine {
  const fields = fieldsOf(settings.apis, surroundings, problems);
  const schema = buildSchema(fields, settings.types, problems);
  const prepare = createPrepare(schema, settings);
  const hasBatches = fields.some(({ isBatch }) => isBatch);
  const hasExactNumbers = Object.keys(schema.getTypeMap()).some(isExact);
  const needsBareVariables = hasInheritedNames(schema);
  const { maxResultFields, introspection } = settings;
  let definition: string | undefined;

  async function run(request: GraphQLRequest, context: ResolverContext): Promise<Outcome> {
    const { operationName, variables, writtenVariables } = request;
    const prepared = prepare(request.query);
    if ('errors' in prepared) return refuse(prepared.errors);
    const { document } = prepared;
    const operation = getOperationAST(document, operationName);
    if (!operation) {
      const several = 'The document has several operations. Choose one with "operationName".';
      return refuse([new GraphQLError(operationName ? `No operation is named "${operationName}".` : several)]);
    }
    if (operation.operation === OperationTypeNode.MUTATION && !request.mayMutate) {
      throw badRequest(405, 'Send a mutation by POST.', { allow: 'POST' });
    }
    if (!schema.getRootType(operation.operation)) {
      return refuse([new GraphQLError(`The schema has no ${operation.operation}s.`, { nodes: operation })]);
    }
    if (isDeeperThan(MAX_NESTING, variables)) {
      return refuse([overLimit(`The variables are nested deeper than ${MAX_NESTING} levels.`)]);
    }

    const exact =
      hasExactNumbers && variables && writtenVariables
        ? withAllDigits(schema, operation, variables, writtenVariables())
        : variables;
    const execution = new Execution(context, maxResultFields, hasBatches);
    const { data, errors = [] } = await execute({
      schema,
      document,
      operationName,
      variableValues: needsBareVariables ? withoutPrototypes(exact) : exact,
      contextValue: execution,
      hideSuggestions: !introspection,
      options: { maxCoercionErrors: MAX_ERRORS },
    });
    const { isTooLarge, partialErrors } = execution;
    execution.end();
    if (data === undefined) return refuse(errors);
    // Also when the result is too large, since failures may be why, and they must be logged.
    const all = [...errors.filter((error) => !execution.isHalt(error)), ...partialErrors];
    const failures = all.length > 0 ? describeFailures(all, settings, surroundings.logger, context.signal) : undefined;
    if (isTooLarge) {
      const message = `The result has more than ${maxResultFields} fields and items. A failure counts as ${FAILURE_WEIGHT}.`;
      const error = overLimit(message, 'maxResultFields');
      return { json: JSON.stringify({ errors: [describeRefusal(error)], data: null }) };
    }
    return { json: (hasExactNumbers ? stringifyExactly : JSON.stringify)({ errors: failures, data }) };
  }

  return { fields, run, describe: () => (definition ??= printDefinition(schema)) };
}
