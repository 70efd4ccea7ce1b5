// Finds the lines that can be run: those on which a statement begins.

import {
  BlockStatement,
  BreakStatement,
  ContinueStatement,
  DoStatement,
  ExpressionStatement,
  ForOfStatement,
  ForStatement,
  IfStatement,
  Node,
  ReturnStatement,
  Source,
  type Statement,
  SwitchCase,
  SwitchStatement,
  ThrowStatement,
  VariableStatement,
  WhileStatement,
} from "assemblyscript";

const LOOPS = [DoStatement, ForOfStatement, ForStatement, WhileStatement];
const RUNNABLE = [
  ...[...LOOPS, BreakStatement, ContinueStatement, ExpressionStatement, IfStatement],
  ...[ReturnStatement, SwitchStatement, ThrowStatement],
];

const isLoop = (node: Node): node is InstanceType<(typeof LOOPS)[number]> =>
  LOOPS.some((kind) => node instanceof kind);

/** A top-level variable is a declaration, which no test can leave out. */
const isRunnable = (statement: Statement, parent: Node) =>
  statement instanceof VariableStatement
    ? !(parent instanceof Source)
    : RUNNABLE.some((kind) => statement instanceof kind);

const asBlock = (body: Statement) =>
  body instanceof BlockStatement ? body : Node.createBlockStatement([body], body.range);

/** Puts braces round a lone statement, so that another can go before it. */
function addBraces(node: Node): void {
  if (node instanceof IfStatement) {
    node.ifTrue = asBlock(node.ifTrue);
    node.ifFalse &&= asBlock(node.ifFalse);
  } else if (isLoop(node)) {
    node.body = asBlock(node.body);
  }
}

/** Calls `mark` for the first statement on each line, and puts what it returns before that. */
export function markLines(
  source: Source,
  mark: (line: number, statement: Statement) => Statement[],
): void {
  const lines = new Set<number>();
  const seen = new Set<Node>();
  const marksFor = (statement: Statement, parent: Node): Statement[] => {
    const line = source.lineAt(statement.range.start);
    if (!isRunnable(statement, parent) || lines.has(line)) return [];
    lines.add(line);
    return mark(line, statement);
  };
  const visit = (node: unknown): void => {
    if (!(node instanceof Node) || seen.has(node)) return;
    seen.add(node);
    addBraces(node);
    if (!(node instanceof Source || node instanceof BlockStatement || node instanceof SwitchCase))
      return Object.values(node).flat().forEach(visit);
    node.statements = node.statements.flatMap((statement) => {
      const marks = marksFor(statement, node);
      visit(statement);
      return [...marks, statement];
    });
  };
  visit(source);
}
