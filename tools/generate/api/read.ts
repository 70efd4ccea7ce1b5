// Reads the public names, with their signatures and doc comments, from the entry points' source.
// TypeScript's parser reads AssemblyScript too, although its type checker would reject it.

import { join, relative, sep } from "node:path";
import ts from "typescript";
import { PACKAGE_ROOT } from "../../build/paths.js";

export interface Documented {
  signature: string;
  /** Markdown. Empty if the source has no doc comment. */
  comment: string;
}

export interface PublicName extends Documented {
  name: string;
  /** The import path, such as `tickwork/node`. */
  entry: string;
  /** The file that declares it, from the package root. */
  file: string;
  members: Documented[];
  /** The code after each `@example` tag, with the imports that it needs. */
  examples: string[];
  /** The other public names that its signatures mention. */
  mentions: PublicName[];
}

/** The source of each entry point. A name that several export is listed under the first. */
const TYPESCRIPT_ENTRIES = {
  tickwork: "host/index.ts",
  "tickwork/node": "host/node/index.ts",
  "tickwork/browser": "host/browser/index.ts",
  "tickwork/sim": "host/sim/index.ts",
  "tickwork/build": "tools/build/index.ts",
};
const FIRMWARE_ENTRIES = {
  "tickwork/assembly": "assembly/index.ts",
  "tickwork/assembly/ports/spec": "assembly/ports/spec/index.ts",
};

/** A function whose signature is longer has a line for each parameter. */
const WIDTH = 100;

function present<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`the API reference cannot resolve ${what}`);
  return value;
}

const nameOf = (node: ts.Declaration): string =>
  ts.getNameOfDeclaration(node)?.getText() ?? "constructor";

/** The doc comment before a declaration, or between its decorators and itself. */
function docComment(node: ts.Node): string {
  const owner = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const { text } = owner.getSourceFile();
  const decorators = owner.getChildren().flatMap((child) => child.getChildren());
  const ranges = [owner.pos, ...decorators.filter(ts.isDecorator).map(({ end }) => end)].flatMap(
    (at) => [
      ...(ts.getTrailingCommentRanges(text, at) ?? []),
      ...(ts.getLeadingCommentRanges(text, at) ?? []),
    ],
  );
  const comments = ranges.map(({ pos, end }) => text.slice(pos, end));
  const last = comments.findLast((comment) => comment.startsWith("/**")) ?? "";
  return last
    .slice(3, -2)
    .replace(/^ *\* ?/gm, "")
    .trim();
}

/** A class's `@internal` covers its members, except those that follow the tag in backticks. */
function isInternal(member: ts.NamedDeclaration): boolean {
  if (docComment(member).includes("@internal")) return true;
  const tag =
    ts.isClassDeclaration(member.parent) && /@internal[^]*/.exec(docComment(member.parent));
  return Boolean(tag && !tag[0].includes(`\`${member.name?.getText()}\``));
}

function prose(node: ts.Node): string {
  const [text = ""] = docComment(node).split(/@example|@internal|@shared/);
  return text.replace(/@throws (\w+)/, "Throws a `$1`").trim();
}

const has = (node: ts.Declaration, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node) & flag) !== 0;

/** Source text without its comments and line breaks. */
function oneLine(text: string): string {
  return text
    .replace(/\/\*[^]*?\*\//g, "")
    .replace(/\s+/g, " ")
    .replace(/([(<[]) /g, "$1")
    .replace(/,? ([)\]])/g, "$1")
    .replace(/[;,] \}/g, " }");
}

function listOf(nodes: readonly ts.Node[] | undefined): string {
  return (nodes ?? []).map((node) => node.getText()).join(", ");
}

function typeParametersOf(node: { typeParameters?: readonly ts.Node[] }): string {
  return node.typeParameters ? `<${listOf(node.typeParameters)}>` : "";
}

class Reader {
  private readonly checker: ts.TypeChecker;
  private readonly names = new Map<ts.Symbol, PublicName>();
  /** The types that the name being read has mentioned so far. */
  private mentioned = new Set<ts.Symbol>();
  private readonly program: ts.Program;

  constructor(
    private readonly entries: Record<string, string>,
    options: ts.CompilerOptions,
  ) {
    const files = Object.values(entries).map((file) => join(PACKAGE_ROOT, file));
    this.program = ts.createProgram(files, { ...options, types: [] });
    this.checker = this.program.getTypeChecker();
  }

  read(): PublicName[] {
    const found: [ts.Symbol, PublicName][] = [];
    for (const [entry, path] of Object.entries(this.entries)) {
      const source = present(this.program.getSourceFile(join(PACKAGE_ROOT, path)), path);
      const exported = this.checker.getExportsOfModule(this.symbolAt(source));
      for (const alias of exported) {
        const { name } = alias;
        const symbol = this.resolve(alias);
        if (found.some(([other, item]) => other === symbol && item.name === name)) continue;
        const { fileName } = present(symbol.declarations?.[0], name).getSourceFile();
        const file = relative(PACKAGE_ROOT, fileName).split(sep).join("/");
        const blank = { signature: "", comment: "", members: [], examples: [], mentions: [] };
        const item = { name, entry, file, ...blank };
        found.push([symbol, item]);
        if (!this.names.has(symbol) || name === symbol.name) this.names.set(symbol, item);
      }
    }
    for (const [symbol, item] of found) this.describe(symbol, item);
    return found.map(([, item]) => item);
  }

  private resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private symbolAt(node: ts.Node): ts.Symbol {
    const symbol = this.checker.getSymbolAtLocation(node);
    return this.resolve(present(symbol, `a name in ${node.getSourceFile().fileName}`));
  }

  private describe(symbol: ts.Symbol, item: PublicName): void {
    const usual = this.names.get(symbol) ?? item;
    if (usual !== item) {
      item.comment = `Another name for \`${usual.name}\`.`;
      item.mentions = [usual];
      return;
    }
    this.mentioned = new Set();
    const declarations = withoutImplementation(symbol.declarations ?? []);
    item.signature = declarations.map((node) => this.heading(node, item.name)).join("\n");
    item.comment = declarations.map(prose).filter(Boolean).join("\n\n");
    item.examples = declarations.flatMap((node) =>
      [...docComment(node).matchAll(/@example\n```ts\n([^]*?)```/g)].map(([, code = ""]) => code),
    );
    item.members = declarations.flatMap((node) => this.members(node, symbol));
    item.mentions = [...this.mentioned]
      .flatMap((other) => this.names.get(other) ?? [])
      .filter((other) => other !== item);
  }

  /** The text of a type as a user would write it, noting the public names in it. */
  private typeText(node: ts.Node): string {
    const symbol = ts.isIdentifier(node) && this.checker.getSymbolAtLocation(node);
    if (symbol) {
      const target = this.resolve(symbol);
      this.mentioned.add(target);
      return this.names.get(target)?.name ?? node.getText();
    }
    const literals = this.computedLiterals(node);
    if (literals) return literals.join(" | ");
    const { text } = node.getSourceFile();
    let result = "";
    let at = node.getStart();
    ts.forEachChild(node, (child) => {
      result += text.slice(at, child.getStart()) + this.typeText(child);
      at = child.end;
    });
    return result + text.slice(at, node.end);
  }

  /** The strings for which a type such as `keyof typeof TABLE` stands, since the table is private. */
  private computedLiterals(node: ts.Node): string[] | undefined {
    if (!ts.isTypeNode(node) || !node.getText().includes("typeof ")) return undefined;
    const type = this.checker.getTypeFromTypeNode(node);
    const parts = type.isUnion() ? type.types : [type];
    if (!parts.every((part) => part.isStringLiteral())) return undefined;
    return parts.map(({ value }) => JSON.stringify(value)).sort();
  }

  private typeOf(node: ts.Declaration & { type?: ts.Node; initializer?: ts.Node }): string {
    const { type, initializer } = node;
    if (type) return this.typeText(type);
    if (initializer && ts.isNewExpression(initializer) && this.isFirmware) {
      const typeArguments = initializer.typeArguments && `<${listOf(initializer.typeArguments)}>`;
      return this.typeText(initializer.expression) + (typeArguments ?? "");
    }
    const inferred = ts.isFunctionLike(node)
      ? present(this.checker.getSignatureFromDeclaration(node), nameOf(node)).getReturnType()
      : this.checker.getTypeAtLocation(node);
    const flags =
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
    return this.checker.typeToString(inferred, undefined, flags);
  }

  /** A default value. A private constant would tell the reader nothing, so its number is given. */
  private valueText(value: ts.Expression): string {
    if (!ts.isIdentifier(value) || !this.isHiddenSymbol(value)) return value.getText();
    const constant = this.symbolAt(value).valueDeclaration;
    const number = constant && ts.isVariableDeclaration(constant) && constant.initializer;
    return (number && ts.isNumericLiteral(number) ? number : value).getText();
  }

  private get isFirmware(): boolean {
    return this.entries === FIRMWARE_ENTRIES;
  }

  private parameter(node: ts.ParameterDeclaration): string {
    // A destructured parameter has no name, so it takes the last word of its type.
    const lastWord = /[A-Z][a-z]+$/.exec(node.type?.getText() ?? "")?.[0].toLowerCase();
    const fallback = node.initializer || !lastWord ? "options" : lastWord;
    const name = ts.isIdentifier(node.name) ? node.name.text : fallback;
    const marked = `${node.dotDotDotToken ? "..." : ""}${name}${node.questionToken ? "?" : ""}`;
    const preset = node.initializer ? ` = ${this.valueText(node.initializer)}` : "";
    return `${marked}: ${this.typeOf(node)}${preset}`;
  }

  private call(node: ts.SignatureDeclaration, lineBreak?: string): string {
    const each = node.parameters.map((parameter) => this.parameter(parameter));
    const parameters = lineBreak
      ? each.map((parameter) => `${lineBreak}  ${parameter},`).join("") + lineBreak
      : each.join(", ");
    const result = ts.isConstructorDeclaration(node) ? "" : `: ${this.typeOf(node)}`;
    return `${typeParametersOf(node)}(${parameters})${result}`;
  }

  private heading(node: ts.Declaration, name: string): string {
    if (ts.isFunctionDeclaration(node)) {
      const line = oneLine(`function ${name}${this.call(node)};`);
      return line.length <= WIDTH ? line : `function ${name}${this.call(node, "\n")};`;
    }
    if (ts.isEnumDeclaration(node)) return `enum ${name}`;
    if (ts.isTypeAliasDeclaration(node)) {
      const type = this.typeText(node.type);
      return `type ${name}${typeParametersOf(node)} =${type[0] === "|" ? "\n  " : " "}${type};`;
    }
    if (ts.isVariableDeclaration(node)) {
      const keyword = node.parent.flags & ts.NodeFlags.Const ? "const" : "let";
      const value = node.initializer?.getText() ?? "";
      const isNumber = /^-?\d[\w.]*$/.test(value) && keyword === "const";
      const type = node.type || !isNumber ? `: ${this.typeOf(node)}` : "";
      return `${keyword} ${name}${type}${isNumber ? ` = ${value}` : ""};`;
    }
    if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
      throw new Error(`the API reference cannot describe ${name}, a ${ts.SyntaxKind[node.kind]}`);
    }
    const abstract = has(node, ts.ModifierFlags.Abstract) ? "abstract " : "";
    const keyword = ts.isClassDeclaration(node) ? "class" : "interface";
    const bases = this.ancestry(node).publicBases.map((base) => this.typeText(base));
    const inherits = bases.length > 0 ? ` extends ${bases.join(", ")}` : "";
    return `${abstract}${keyword} ${name}${typeParametersOf(node)}${inherits}`;
  }

  /** The nearest bases that have a public name, and the unnamed ones on the way to them. */
  private ancestry(node: ts.ClassDeclaration | ts.InterfaceDeclaration): {
    publicBases: ts.Node[];
    hiddenBases: (ts.ClassDeclaration | ts.InterfaceDeclaration)[];
  } {
    const result: ReturnType<Reader["ancestry"]> = { publicBases: [], hiddenBases: [] };
    const clause = node.heritageClauses?.find(
      ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
    );
    for (const base of clause?.types ?? []) {
      const symbol = this.symbolAt(base.expression);
      const declaration = symbol.declarations?.[0];
      if (!declaration || !this.isHiddenSymbol(base.expression)) {
        const [first] = base.typeArguments ?? [];
        if (!first || !this.isHiddenType(first)) result.publicBases.push(base);
      } else if (ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration)) {
        const above = this.ancestry(declaration);
        result.hiddenBases.push(declaration, ...above.hiddenBases);
        result.publicBases.push(...above.publicBases);
      }
    }
    return result;
  }

  private isHiddenType(type: ts.Node): boolean {
    if (ts.isTypeQueryNode(type)) return true;
    return ts.isTypeReferenceNode(type) && this.isHiddenSymbol(type.typeName);
  }

  /** Whether a name is the package's own, and is not exported. */
  private isHiddenSymbol(name: ts.Node): boolean {
    const symbol = this.checker.getSymbolAtLocation(name);
    if (!symbol || symbol.flags & ts.SymbolFlags.TypeParameter) return false;
    const target = this.resolve(symbol);
    const source = target.declarations?.[0]?.getSourceFile();
    return !this.names.has(target) && !!source && !this.program.isSourceFileDefaultLibrary(source);
  }

  /** Its own members, and those that it has from types with no public name. */
  private members(node: ts.Declaration, symbol: ts.Symbol): Documented[] {
    if (ts.isEnumDeclaration(node)) {
      return node.members.map((item) => ({ signature: item.getText(), comment: prose(item) }));
    }
    const declarations = ts.isClassDeclaration(node)
      ? this.classMembers(node)
      : this.properties(node, symbol);
    return declarations.map((member) => ({
      signature: oneLine(this.member(member, node)),
      comment: this.memberComment(member),
    }));
  }

  private properties(node: ts.Declaration, symbol: ts.Symbol): ts.NamedDeclaration[] {
    const declaredIn = (type: ts.Type) =>
      this.checker.getPropertiesOfType(type).flatMap(({ declarations }) => declarations ?? []);
    const all = new Set(declaredIn(this.checker.getDeclaredTypeOfSymbol(symbol)));
    if (ts.isInterfaceDeclaration(node)) {
      for (const base of this.ancestry(node).publicBases) {
        for (const member of declaredIn(this.checker.getTypeAtLocation(base))) all.delete(member);
      }
      const calls = node.members.filter(ts.isCallSignatureDeclaration);
      return [...calls, ...all].filter((member) => !isInternal(member));
    }
    if (!ts.isTypeAliasDeclaration(node)) return [];
    // An alias shows its own text, so only what it takes from a private interface is listed.
    const isPrivate = ({ parent }: ts.Node) =>
      ts.isInterfaceDeclaration(parent) && this.isHiddenSymbol(parent.name);
    return [...all].filter((member) => isPrivate(member) && !isInternal(member));
  }

  private classMembers(node: ts.ClassDeclaration): ts.NamedDeclaration[] {
    // Firmware extends an abstract class to write a driver, so its protected members are public.
    const isExtensible = this.isFirmware && has(node, ts.ModifierFlags.Abstract);
    const isVisible = (member: ts.NamedDeclaration): boolean =>
      !has(member, ts.ModifierFlags.Private) &&
      !member.name?.getText().startsWith("#") &&
      (isExtensible || !has(member, ts.ModifierFlags.Protected)) &&
      ![member, ...this.overridden(member)].some(isInternal);
    const members: ts.NamedDeclaration[] = [];
    for (const owner of [node, ...this.ancestry(node).hiddenBases]) {
      const overriding = new Set(members.map(nameOf));
      const declared = [...owner.members].flatMap((member): ts.NamedDeclaration[] =>
        ts.isConstructorDeclaration(member)
          ? [
              member,
              ...member.parameters.filter((each) =>
                ts.isParameterPropertyDeclaration(each, member),
              ),
            ]
          : [member],
      );
      members.push(...declared.filter((member) => !overriding.has(nameOf(member))));
    }
    const shown = withoutImplementation(members).filter(isVisible);
    return [
      ...shown.filter(ts.isConstructorDeclaration),
      ...shown.filter((member) => !ts.isConstructorDeclaration(member)),
    ];
  }

  /** The members of the same name in what the member's class extends or implements. */
  private overridden(member: ts.NamedDeclaration): ts.Declaration[] {
    const { parent, name } = member;
    if (!name || !ts.isClassDeclaration(parent)) return [];
    return (parent.heritageClauses ?? [])
      .flatMap(({ types }) => [...types])
      .flatMap((base) => this.checker.getTypeAtLocation(base).getProperty(name.getText()) ?? [])
      .flatMap(({ declarations }) => declarations ?? [])
      .flatMap((above) => [above, ...this.overridden(above)]);
  }

  private memberComment(member: ts.NamedDeclaration): string {
    return [member, ...this.overridden(member)].map(prose).find(Boolean) ?? "";
  }

  private member(node: ts.NamedDeclaration, owner: ts.Declaration): string {
    if (ts.isConstructorDeclaration(node)) {
      const isAbstract = has(owner, ts.ModifierFlags.Abstract);
      const name = nameOf(owner);
      return `${isAbstract ? "constructor" : `new ${name}`}${this.call(node)}`;
    }
    if (ts.isCallSignatureDeclaration(node)) return this.call(node);
    const modifiers = (["Protected", "Static", "Abstract", "Readonly"] as const)
      .filter((flag) => has(node, ts.ModifierFlags[flag]))
      .map((flag) => `${flag.toLowerCase()} `)
      .join("");
    const { questionToken, initializer } = node as ts.PropertyDeclaration;
    const name = `${nameOf(node)}${questionToken ? "?" : ""}`;
    if (ts.isGetAccessor(node)) return `${modifiers}get ${name}${this.call(node)}`;
    if (ts.isSetAccessor(node)) return `${modifiers}set ${name}(${listOf(node.parameters)})`;
    if (ts.isFunctionLike(node)) return `${modifiers}${name}${this.call(node)}`;
    // The first value of an option is its default, which a reader needs.
    const isOption = /(Options|Settings|Format|Spec)$/.test(nameOf(owner));
    const preset = isOption && initializer ? ` = ${this.valueText(initializer)}` : "";
    return `${modifiers}${name}: ${this.typeOf(node)}${preset}`;
  }
}

/** A caller sees a function's overloads, and not the signature of the body that serves them. */
function withoutImplementation<T extends ts.NamedDeclaration>(declarations: T[]): T[] {
  const hasBody = (node: ts.Node) => "body" in node && node.body !== undefined;
  const isOverloaded = (node: T) =>
    declarations.some(
      (other) =>
        other.kind === node.kind &&
        other.parent === node.parent &&
        other.name?.getText() === node.name?.getText() &&
        !hasBody(other),
    );
  return declarations.filter((node) => !hasBody(node) || !isOverloaded(node));
}

/** Examples in comments leave their imports out, to stay short. This puts them back. */
function withImports(code: string, names: PublicName[]): string {
  const used = new Set<string>();
  const declared = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const { parent } = node;
      if ((parent as ts.NamedDeclaration).name !== node) used.add(node.text);
      else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) declared.add(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  const imports = new Map<string, string[]>();
  for (const name of [...used].sort(new Intl.Collator("en").compare)) {
    const item = !declared.has(name) && names.find((other) => other.name === name);
    if (!item) continue;
    const specifier = /^(interface|type) /.test(item.signature) ? `type ${name}` : name;
    imports.set(item.entry, [...(imports.get(item.entry) ?? []), specifier]);
  }
  const lines = [...imports].map(
    ([entry, list]) => `import { ${list.join(", ")} } from "${entry}";`,
  );
  return `${lines.join("\n")}\n\n${code}`;
}

/** Every name that the package exports, for TypeScript and for firmware. */
export function publicNames(): PublicName[] {
  const typeScript = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict: true,
  };
  const firmware = { module: ts.ModuleKind.Preserve, noLib: true, strict: true };
  return [
    new Reader(TYPESCRIPT_ENTRIES, typeScript),
    new Reader(FIRMWARE_ENTRIES, firmware),
  ].flatMap((reader) => {
    const names = reader.read();
    for (const item of names) item.examples = item.examples.map((code) => withImports(code, names));
    return names;
  });
}
