// The part of TypeScript that means the same in JavaScript and, through AssemblyScript, in WebAssembly.
import { Compiler, Token } from "assemblyscript";
import ts from "typescript";

const { SyntaxKind: Kind } = ts;

const isFunction = (node) => ts.isFunctionLike(node) && node.body !== undefined;
const callsMethod = (node, pattern) => ts.isCallExpression(node) && pattern.test(node.expression.getText());

/** By rule: whether a node breaks it. */
const SYNTAX_RULES = {
  "a closure: pass what it uses as parameters, or use a loop": isClosure,
  "an optional chain or ??: test for null": (node) =>
    node.questionDotToken || node.kind === Kind.QuestionQuestionToken || node.kind === Kind.QuestionQuestionEqualsToken,
  "for…of or for…in: count an index": (node) => ts.isForOfStatement(node) || ts.isForInStatement(node),
  "a destructured parameter: take it whole": (node) => ts.isParameter(node) && !ts.isIdentifier(node.name),
  "destructuring other than `const { a, b } = c.d[e];`": isOtherDestructuring,
  "Math.min, Math.max or Math.hypot of other than two numbers": (node) =>
    callsMethod(node, /^Math\.(min|max|hypot)$/) && node.arguments.length !== 2,
  "Math.random: use a Random": (node) => callsMethod(node, /^Math\.random$/),
  "a sort without a comparison, which JavaScript does as text": (node) =>
    callsMethod(node, /\.sort$/) && node.arguments.length === 0,
  "a shift >>> by what may be 0, which has a sign in WebAssembly alone": (node) =>
    /^>>>=?$/.test(node.operatorToken?.getText() ?? "") && !(Number(node.right.getText()) > 0),
  "a spread": (node) => ts.isSpreadElement(node) || ts.isSpreadAssignment(node),
  "undefined or an optional member: use null": (node) =>
    node.kind === Kind.UndefinedKeyword ||
    (ts.isIdentifier(node) && node.text === "undefined") ||
    (node.questionToken && !ts.isConditionalExpression(node)),
  "try, await or yield": (node) => ts.isTryStatement(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node),
};

function* nodesUnder(node) {
  yield node;
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) yield* nodesUnder(child);
}

function namesDeclaredUnder(node) {
  const declares = (inner) => ts.isVariableDeclaration(inner) || ts.isParameter(inner) || ts.isBindingElement(inner);
  return new Set([...nodesUnder(node)].filter(declares).map(({ name }) => name.getText()));
}

function isClosure(node) {
  const outer = isFunction(node) && ts.findAncestor(node.parent, isFunction);
  if (!outer) return false;
  const [outside, inside] = [outer, node].map(namesDeclaredUnder);
  const isOuterVariable = (inner) =>
    ts.isIdentifier(inner) &&
    (inner.parent.name !== inner || ts.isShorthandPropertyAssignment(inner.parent)) &&
    outside.has(inner.text) &&
    !inside.has(inner.text);
  return [...nodesUnder(node)].some((inner) => inner.kind === Kind.ThisKeyword || isOuterVariable(inner));
}

/** The build spells out one form, by reading the source once for each name. */
function isOtherDestructuring(node) {
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === Kind.EqualsToken && /^[[{]/.test(node.left.getText());
  if (!ts.isVariableDeclaration(node) || ts.isIdentifier(node.name)) return false;
  return !/^const \{[\w\s,:]+\} =\s+[\w.[\]]+;$/.test(node.parent.parent.getText());
}

/** Each as `path:line: rule`. */
export function syntaxBreaches(path, text) {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const lineOf = (node) => 1 + file.getLineAndCharacterOfPosition(node.getStart()).line;
  return [...nodesUnder(file)].flatMap((node) =>
    Object.entries(SYNTAX_RULES)
      .filter(([, isBrokenBy]) => isBrokenBy(node))
      .map(([rule]) => `${path}:${lineOf(node)}: ${rule}`),
  );
}

const DIVISION =
  "an Int divided by an Int, which WebAssembly alone rounds: write `(a as number) / b` or `toInt(a / b)`";
const POWER = "an Int raised to an Int, which WebAssembly alone wraps: write `a as number`";
const CAST = "a number cast with `as Int`, which WebAssembly alone rounds: write `toInt`";

function isRounded({ operator, range: { source, start, end } }) {
  return operator === Token.Slash && source.text.endsWith("toInt(", start) && source.text[end] === ")";
}

/** To TypeScript an `Int` is any number, so these rules listen to AssemblyScript's compiler while `compile` runs it. */
export async function withArithmeticBreaches(compile) {
  const { prototype } = Compiler;
  const breaches = new Set();
  /** The operations and casts that are being compiled, the innermost last. */
  const open = [];
  const note = ({ range: { source, start } }, rule) => {
    if (!source.isLibrary && !source.normalizedPath.endsWith(".wasm.ts"))
      breaches.add(`${source.normalizedPath}:${source.lineAt(start)}: ${rule}`);
  };
  const listeners = {
    compileBinaryExpression: (expression) => open.push(expression),
    compileAssertionExpression: (cast) => open.push(cast.expression),
    makeDiv: (_, __, type) => type.isIntegerValue && !isRounded(open.at(-1)) && note(open.at(-1), DIVISION),
    makePow: (_, __, type) => type.isIntegerValue && note(open.at(-1), POWER),
    convertExpression(_, from, to, __, node) {
      const isCast = node === open.at(-1) && from.isFloatValue && to.isIntegerValue;
      if (isCast && !/^Math\.(trunc|floor|ceil|round)\(/.test(node.range.toString())) note(node, CAST);
    },
  };
  const originals = Object.fromEntries(Object.keys(listeners).map((method) => [method, prototype[method]]));
  for (const [method, listen] of Object.entries(listeners)) {
    prototype[method] = function listened(...parameters) {
      const depth = open.length;
      listen(...parameters);
      const compiled = originals[method].apply(this, parameters);
      open.length = depth;
      return compiled;
    };
  }
  try {
    return { compiled: await compile(), breaches: [...breaches] };
  } finally {
    Object.assign(prototype, originals);
  }
}
