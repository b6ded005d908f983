import { type ColumnDefinitionNode, GeneratedNode, type KyselyPlugin, OperationNodeTransformer } from 'kysely';

const IDENTITY = GeneratedNode.create({ identity: true, byDefault: true });

class ToIdentity extends OperationNodeTransformer {
  protected override transformColumnDefinition(column: ColumnDefinitionNode): ColumnDefinitionNode {
    return column.autoIncrement ? { ...column, autoIncrement: false, generated: IDENTITY } : column;
  }
}

/** For PostgreSQL, Kysely writes `autoIncrement()` in MySQL's words. An identity column is what it means there. */
export const identityColumns: KyselyPlugin = {
  transformQuery: ({ node }) =>
    node.kind === 'CreateTableNode' || node.kind === 'AlterTableNode' ? new ToIdentity().transformNode(node) : node,
  transformResult: async ({ result }) => result,
};
