import {
  AliasNode,
  type BinaryOperationNode,
  ColumnNode,
  IdentifierNode,
  type OperationNode,
  OperatorNode,
  type OrderByItemNode,
  PostgresQueryCompiler,
  PrimitiveValueListNode,
  RawNode,
  ReferenceNode,
  SelectQueryNode,
  TableNode,
  ValueListNode,
  ValueNode,
  ValuesNode,
} from 'kysely';

/** The columns that cannot be null, each as `table.column`. */
export type RequiredColumns = ReadonlySet<string>;

const isNull = (node: OperationNode): boolean =>
  ValueNode.is(node) && node.value === null && !!node.immediate;

const isEmptyList = (node: OperationNode): boolean =>
  (PrimitiveValueListNode.is(node) || ValueListNode.is(node)) && node.values.length === 0;

/** The array type that holds every value of a list, if one does. */
function arrayTypeOf({ values }: PrimitiveValueListNode): string | undefined {
  if (values.every((value) => typeof value === 'string')) return 'text[]';
  return values.every(Number.isInteger) ? 'bigint[]' : undefined;
}

const aliasOf = (node: OperationNode): string | undefined =>
  AliasNode.is(node) && IdentifierNode.is(node.alias) ? node.alias.name : undefined;

/** The tables that are not left-joined, and so have a row in every result row, by their aliases in the query. */
function innerTables({ from, joins = [] }: SelectQueryNode): Map<string, string> {
  const inner = joins.filter(({ joinType }) => joinType !== 'LeftJoin').map(({ table }) => table);
  const tables = new Map<string, string>();
  for (const source of [...(from?.froms ?? []), ...inner]) {
    const table = AliasNode.is(source) ? source.node : source;
    if (TableNode.is(table))
      tables.set(aliasOf(source) ?? table.table.identifier.name, table.table.identifier.name);
  }
  return tables;
}

/** Makes a query mean on PostgreSQL what it means on SQLite, where the two would otherwise differ without a word. */
export class SameMeaningCompiler extends PostgresQueryCompiler {
  readonly #required: () => RequiredColumns;

  constructor(required: () => RequiredColumns) {
    super();
    this.#required = required;
  }

  /** PostgreSQL takes a parameter for text unless its place gives it a type, and would hand 5 back as "5". */
  protected override appendValue(value: unknown): void {
    super.appendValue(value);
    if (typeof value !== 'number' || this.nodeStack.some(ValuesNode.is)) return;
    this.append(Number.isInteger(value) ? '::bigint' : '::float8');
  }

  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    const { leftOperand, rightOperand: right } = node;
    const operator = OperatorNode.is(node.operator) ? node.operator.operator : undefined;
    const compare = (words: string): void => {
      this.visitNode(leftOperand);
      this.append(` ${words} `);
    };
    const isList = operator === 'in' || operator === 'not in';
    const arrayType = isList && PrimitiveValueListNode.is(right) && arrayTypeOf(right);

    if (isList && isEmptyList(right)) this.append(operator === 'in' ? 'false' : 'true');
    else if (arrayType) {
      // One statement then serves lists of every length.
      compare(operator === 'in' ? '= any (' : '<> all (');
      this.appendValue(right.values);
      this.append(`::${arrayType})`);
    } else if ((operator === 'is' || operator === 'is not') && !isNull(right)) {
      compare(operator === 'is' ? 'is not distinct from' : 'is distinct from');
      this.visitNode(right);
    } else if (operator === 'like' || operator === 'not like') {
      compare(operator.replace('like', 'ilike'));
      this.visitNode(right);
    } else super.visitBinaryOperation(node);
  }

  /**
   * Nulls sort lowest, as in SQLite. That is not spelled out for a column that is never null, or its index could not
   * give the order.
   */
  protected override visitOrderByItem(node: OrderByItemNode): void {
    super.visitOrderByItem(node);
    if (node.nulls || this.#isNeverNull(node.orderBy)) return;
    const { direction } = node;
    const isDescending = direction && RawNode.is(direction) && direction.sqlFragments[0] === 'desc';
    this.append(isDescending ? ' nulls last' : ' nulls first');
  }

  #isNeverNull(node: OperationNode): boolean {
    const query = this.nodeStack.findLast(SelectQueryNode.is);
    if (!query || !ReferenceNode.is(node) || !ColumnNode.is(node.column)) return false;
    const column = node.column.column.name;
    const qualifier = node.table?.table.identifier.name;
    if (!qualifier && query.selections?.some(({ selection }) => aliasOf(selection) === column)) return false;
    return [...innerTables(query)].some(
      ([name, table]) => (qualifier ?? name) === name && this.#required().has(`${table}.${column}`),
    );
  }
}
