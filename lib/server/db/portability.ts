import {
  DataTypeNode,
  OperationNodeTransformer,
  RawNode,
  type ColumnDefinitionNode,
  type KyselyPlugin,
  type PrimitiveValueListNode,
  type ValueNode,
} from "kysely";

function plugin(transformer: OperationNodeTransformer): KyselyPlugin {
  return {
    transformQuery: ({ node }) => transformer.transformNode(node),
    transformResult: async ({ result }) => result,
  };
}

const storable = (value: unknown) =>
  typeof value === "string" ? value.replaceAll("\0", "\uFFFD") : value;

/**
 * SQLite cuts text at a NUL, and PostgreSQL refuses it. Documents are not
 * affected, because JSON escapes it.
 */
export const replaceNul = plugin(
  new (class extends OperationNodeTransformer {
    override transformValue(node: ValueNode) {
      return { ...node, value: storable(node.value) };
    }
    override transformPrimitiveValueList(node: PrimitiveValueListNode) {
      return { ...node, values: node.values.map(storable) };
    }
  })(),
);

const AS_IN_SQLITE: Record<string, string> = {
  text: 'text collate "C"',
  integer: "bigint",
};

/**
 * Gives PostgreSQL's columns the meaning that they have in SQLite: text sorts
 * by its bytes, whatever the database's locale, and integers have 64 bits.
 */
export const sqliteColumnTypes = plugin(
  new (class extends OperationNodeTransformer {
    override transformColumnDefinition(node: ColumnDefinitionNode) {
      const { dataType } = node;
      const type = DataTypeNode.is(dataType) && AS_IN_SQLITE[dataType.dataType];
      return type ? { ...node, dataType: RawNode.createWithSql(type) } : node;
    }
  })(),
);
