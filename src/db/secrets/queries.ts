// Seals the values that a query stores in secret columns or compares with them. Any other use of such a column would
// get a wrong answer from sealed values, and throws.
import {
  AggregateFunctionNode,
  AliasNode,
  BinaryOperationNode,
  ColumnNode,
  ColumnUpdateNode,
  DefaultInsertValueNode,
  DeleteQueryNode,
  FunctionNode,
  GroupByItemNode,
  IdentifierNode,
  InsertQueryNode,
  type OperationNode,
  OperatorNode,
  ParensNode,
  PrimitiveValueListNode,
  RawNode,
  ReferenceNode,
  SelectAllNode,
  SelectionNode,
  SelectQueryNode,
  TableNode,
  UnaryOperationNode,
  UpdateQueryNode,
  ValueListNode,
  ValueNode,
  ValuesNode,
} from 'kysely';
import { MEASURABLE, SECRET_COLUMNS } from './columns.ts';
import { ADDED_BYTES, type Key } from './key.ts';

type Names = ReadonlySet<string>;
type Query = SelectQueryNode | InsertQueryNode | UpdateQueryNode | DeleteQueryNode;

/** The secret columns that a part of a statement can see. */
interface Scope {
  /** By the name that the query gives each table that it reads. */
  readonly sources: ReadonlyMap<string, Names>;
  /** By the name of each `with`. */
  readonly named: ReadonlyMap<string, Names>;
  readonly outer?: Scope;
}

const NONE: Names = new Set();
const OUTERMOST: Scope = { sources: new Map(), named: new Map() };
const EQUALITIES = new Set(['=', '!=', '<>', 'is', 'is not', 'in', 'not in']);
const LEAVES = new Set([
  'ValueNode',
  'PrimitiveValueListNode',
  'TableNode',
  'ColumnNode',
  'OperatorNode',
  'IdentifierNode',
]);

function cannot(what: string): never {
  throw new Error(`A query on an encrypted site cannot ${what}`);
}

const isQuery = (node: OperationNode): node is Query =>
  SelectQueryNode.is(node) ||
  InsertQueryNode.is(node) ||
  UpdateQueryNode.is(node) ||
  DeleteQueryNode.is(node);
const unaliased = (node: OperationNode): OperationNode => (AliasNode.is(node) ? node.node : node);

/** What the rest of a query calls a table, a column or a selection. */
function nameOf(node: OperationNode): string {
  if (AliasNode.is(node)) return nameOf(node.alias);
  if (ReferenceNode.is(node)) return nameOf(node.column);
  if (ColumnNode.is(node)) return node.column.name;
  if (TableNode.is(node)) return node.table.identifier.name;
  return IdentifierNode.is(node) ? node.name : '';
}

const secretsIn = ({ sources }: Scope): string[] => [...sources.values()].flatMap((names) => [...names]);
const secretsInSight = (scope?: Scope): string[] =>
  scope ? [...secretsIn(scope), ...secretsInSight(scope.outer)] : [];

function secretsOfTable(table: string, scope?: Scope): Names {
  return scope ? (scope.sources.get(table) ?? secretsOfTable(table, scope.outer)) : NONE;
}

const isInSight = (table: string, scope?: Scope): boolean =>
  scope !== undefined && (scope.sources.has(table) || isInSight(table, scope.outer));

function sourcesOf(query: Query): OperationNode[] {
  if (InsertQueryNode.is(query)) return query.into ? [query.into] : [];
  return [
    ...(UpdateQueryNode.is(query) && query.table ? [query.table] : []),
    ...(DeleteQueryNode.is(query) ? (query.using?.tables ?? []) : []),
    ...(query.from?.froms ?? []),
    ...(query.joins ?? []).map(({ table }) => table),
  ];
}

function scopeOf(query: Query, outer: Scope): Scope {
  const [sources, named] = [new Map<string, Names>(), new Map(outer.named)];
  const around = { ...outer, named };
  for (const { name, expression } of query.with?.expressions ?? []) {
    const secrets = secretResults(expression, around);
    if (name.columns && secrets.size > 0) cannot('rename the columns of a "with" that gives secrets');
    named.set(nameOf(name.table), secrets);
  }
  for (const source of sourcesOf(query)) {
    const table = unaliased(source);
    const secrets = TableNode.is(table)
      ? (named.get(nameOf(table)) ?? SECRET_COLUMNS.get(nameOf(table)) ?? NONE)
      : secretResults(table, around);
    sources.set(nameOf(source), secrets);
    if (InsertQueryNode.is(query)) sources.set('excluded', secrets);
  }
  return { sources, named, outer: around };
}

/** Which columns of a subquery's result are sealed. */
function secretResults(node: OperationNode, outer: Scope): Names {
  if (!SelectQueryNode.is(node)) return NONE;
  const scope = scopeOf(node, outer);
  return new Set(
    (node.selections ?? []).flatMap(({ selection }) => {
      if (SelectAllNode.is(selection)) return secretsIn(scope);
      if (ReferenceNode.is(selection) && selection.table && SelectAllNode.is(selection.column))
        return [...secretsOfTable(nameOf(selection.table), scope)];
      return isSecret(unaliased(selection), scope) ? nameOf(selection) : [];
    }),
  );
}

function isSecret(node: OperationNode, scope: Scope): boolean {
  if (ParensNode.is(node)) return isSecret(node.node, scope);
  if (SelectQueryNode.is(node)) return secretResults(node, scope).size > 0;
  if (!ReferenceNode.is(node)) return false;
  const column = nameOf(node);
  if (node.table) return secretsOfTable(nameOf(node.table), scope).has(column);
  for (const secrets of scope.sources.values()) if (secrets.has(column)) return true;
  if (secretsInSight(scope.outer).includes(column))
    cannot(`tell whose ${column} a subquery means. Name its table`);
  return false;
}

/** For each column of a result in turn, whether it is sealed. */
function secretPlaces(node: OperationNode, outer: Scope): boolean[] {
  if (!SelectQueryNode.is(node)) return [];
  const secrets = secretResults(node, outer);
  const places = (node.selections ?? []).map(({ selection }) => secrets.has(nameOf(selection)));
  if (places.filter(Boolean).length < secrets.size) cannot('pass on secret columns by "*". Name them');
  return places;
}

function requireSamePlaces(first: readonly boolean[], second: readonly boolean[]): void {
  if (first.some((is, at) => is && !second[at]) || second.some((is, at) => is && !first[at]))
    cannot('put a secret column and a plain one in the same place');
}

function isLengthOfBytes(node: OperationNode): boolean {
  const [measured] = FunctionNode.is(node) && node.func === 'length' ? node.arguments : [];
  if (!measured || !ReferenceNode.is(measured) || !measured.table) return false;
  return MEASURABLE.has(`${nameOf(measured.table)}.${nameOf(measured)}`);
}

const isNode = (value: unknown): value is OperationNode =>
  typeof value === 'object' && value !== null && 'kind' in value;

export class QuerySealer {
  readonly #key: Key;
  /** Kysely hands over a subquery by itself, and then again within its statement. */
  readonly #sealed = new WeakSet<OperationNode>();

  constructor(key: Key) {
    this.#key = key;
  }

  seal<Node extends OperationNode>(statement: Node): Node {
    return (
      isQuery(statement) ? this.#query(statement, OUTERMOST) : this.#plain(statement, OUTERMOST)
    ) as Node;
  }

  #children<Node extends OperationNode>(
    node: Node,
    visit: (child: OperationNode, part: string) => OperationNode,
  ): Node {
    const copy: Record<string, unknown> = { ...node } as Record<string, unknown>;
    for (const part in copy) {
      const child = copy[part];
      if (Array.isArray(child))
        copy[part] = child.map((each: unknown) => (isNode(each) ? visit(each, part) : each));
      else if (isNode(child)) copy[part] = visit(child, part);
    }
    return copy as Node;
  }

  #query(query: Query, outer: Scope): OperationNode {
    const scope = scopeOf(query, outer);
    const around = scope.outer ?? outer;
    if (SelectQueryNode.is(query)) {
      for (const { expression } of query.setOperations ?? [])
        requireSamePlaces(secretPlaces(query, outer), secretPlaces(expression, around));
      for (const { orderBy } of query.orderBy?.items ?? [])
        if (ReferenceNode.is(orderBy) && !orderBy.table && secretResults(query, outer).has(nameOf(orderBy)))
          cannot(`order by the secret ${nameOf(orderBy)}`);
    }
    const sources = new Set(sourcesOf(query));
    const source = (node: OperationNode): OperationNode => this.#passedOn(node, around);
    return this.#children(query, (child, part) => {
      if (part === 'values' && InsertQueryNode.is(query)) return this.#inserted(query, child, around);
      if (part === 'with') return this.#children(child, (each) => this.#children(each, source));
      if (part === 'setOperations') return this.#children(child, source);
      if (part === 'from' || part === 'joins' || part === 'using')
        return this.#children(child, (each) => (sources.has(each) ? source(each) : this.#plain(each, scope)));
      return this.#plain(child, scope);
    });
  }

  #inserted({ into, columns = [] }: InsertQueryNode, values: OperationNode, scope: Scope): OperationNode {
    const secrets = (into && SECRET_COLUMNS.get(nameOf(into))) ?? NONE;
    if (secrets.size > 0 && columns.length === 0) cannot('insert secrets without naming the columns');
    const places = columns.map((column) => secrets.has(nameOf(column)));
    if (!ValuesNode.is(values)) {
      requireSamePlaces(places, secretPlaces(values, scope));
      return this.#passedOn(values, scope);
    }
    return this.#children(values, (row) => {
      if (PrimitiveValueListNode.is(row))
        return PrimitiveValueListNode.create(
          row.values.map((value, at) => (places[at] ? this.#key.seal(value) : value)),
        );
      const { values: cells } = row as ValueListNode;
      return ValueListNode.create(
        cells.map((cell, at) => (places[at] ? this.#secret(cell, scope) : this.#plain(cell, scope))),
      );
    });
  }

  /** A place where a secret may stand as it is, since nothing looks inside it. */
  #passedOn(node: OperationNode, scope: Scope): OperationNode {
    if (AliasNode.is(node) || ParensNode.is(node))
      return this.#children(node, (child) => this.#passedOn(child, scope));
    if (isQuery(node)) return this.#query(node, scope);
    return ReferenceNode.is(node) ? node : this.#plain(node, scope);
  }

  /** What is stored in a secret column, or compared with one. */
  #secret(node: OperationNode, scope: Scope): OperationNode {
    if (this.#sealed.has(node) || DefaultInsertValueNode.is(node)) return node;
    if (isSecret(node, scope)) return this.#passedOn(node, scope);
    // A subquery by itself cannot see its statement's tables. It is checked again within the statement.
    if (ReferenceNode.is(node) && node.table && !isInSight(nameOf(node.table), scope)) return node;
    if (ValueListNode.is(node)) return this.#children(node, (each) => this.#secret(each, scope));
    let sealed: OperationNode;
    if (PrimitiveValueListNode.is(node))
      sealed = PrimitiveValueListNode.create(node.values.map((each) => this.#key.seal(each)));
    else if (ValueNode.is(node))
      sealed = node.value === null ? node : ValueNode.create(this.#key.seal(node.value));
    else cannot('match a secret column with anything but a value or another secret column');
    this.#sealed.add(sealed);
    return sealed;
  }

  #comparison(node: BinaryOperationNode, scope: Scope): OperationNode {
    const { leftOperand: left, operator, rightOperand: right } = node;
    if (!OperatorNode.is(operator) || !EQUALITIES.has(operator.operator))
      cannot('test a secret column but for equality');
    return BinaryOperationNode.create(this.#secret(left, scope), operator, this.#secret(right, scope));
  }

  /** Raw SQL is not parsed, so it may not even mention a secret column. */
  #checkWords({ sqlFragments, parameters }: RawNode, scope: Scope): void {
    const words = [...(sqlFragments.join(' ').match(/\w+/g) ?? []), ...parameters.map(nameOf)];
    const inSight = secretsInSight(scope);
    const named = words.find((word) => SECRET_COLUMNS.has(word) || inSight.includes(word));
    if (named) cannot(`name ${named} in raw SQL`);
  }

  #plainLength(length: OperationNode): OperationNode {
    const less = ParensNode.create(
      BinaryOperationNode.create(length, OperatorNode.create('-'), ValueNode.createImmediate(ADDED_BYTES)),
    );
    this.#sealed.add(less);
    return less;
  }

  #plain(node: OperationNode, scope: Scope): OperationNode {
    if (LEAVES.has(node.kind) || this.#sealed.has(node)) return node;
    if (isLengthOfBytes(node)) return this.#plainLength(node);
    if (ReferenceNode.is(node) || SelectQueryNode.is(node)) {
      if (isSecret(node, scope))
        cannot(`compute with the secret ${nameOf(node) || 'of a subquery'}, or order by it`);
      return this.#passedOn(node, scope);
    }
    if (isQuery(node)) return this.#query(node, scope);
    if (
      BinaryOperationNode.is(node) &&
      (isSecret(node.leftOperand, scope) || isSecret(node.rightOperand, scope))
    )
      return this.#comparison(node, scope);
    if (ColumnUpdateNode.is(node)) {
      const [changed = NONE] = scope.sources.values();
      const value = changed.has(nameOf(node.column))
        ? this.#secret(node.value, scope)
        : this.#plain(node.value, scope);
      return ColumnUpdateNode.create(node.column, value);
    }
    if (RawNode.is(node)) this.#checkWords(node, scope);
    const passesOn =
      SelectionNode.is(node) ||
      GroupByItemNode.is(node) ||
      (AggregateFunctionNode.is(node) && node.func === 'count') ||
      (UnaryOperationNode.is(node) &&
        OperatorNode.is(node.operator) &&
        node.operator.operator.endsWith('exists'));
    return this.#children(node, (child) =>
      passesOn ? this.#passedOn(child, scope) : this.#plain(child, scope),
    );
  }
}
