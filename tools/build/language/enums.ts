// The compiler declares these as `const enum`, which cannot be imported file by file.

import * as compiler from "assemblyscript";

export const {
  CommonFlags,
  Constraints,
  DecoratorFlags,
  DiagnosticCode,
  ExpressionRunnerFlags,
  LocalFlags,
  NodeKind,
  ReportMode,
  Token,
} = compiler as unknown as {
  CommonFlags: Record<keyof typeof compiler.CommonFlags, compiler.CommonFlags>;
  Constraints: Record<keyof typeof compiler.Constraints, compiler.Constraints>;
  DecoratorFlags: Record<keyof typeof compiler.DecoratorFlags, compiler.DecoratorFlags>;
  DiagnosticCode: Record<keyof typeof compiler.DiagnosticCode, compiler.DiagnosticCode>;
  ExpressionRunnerFlags: Record<
    keyof typeof compiler.ExpressionRunnerFlags,
    compiler.ExpressionRunnerFlags
  >;
  LocalFlags: Record<keyof typeof compiler.LocalFlags, compiler.LocalFlags>;
  NodeKind: Record<keyof typeof compiler.NodeKind, compiler.NodeKind>;
  ReportMode: Record<keyof typeof compiler.ReportMode, compiler.ReportMode>;
  Token: Record<keyof typeof compiler.Token, compiler.Token>;
};
