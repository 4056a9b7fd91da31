// The JSON schema of an instance: its forms come from the validation, and its words from the comments on the types.
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** `form` is the `schema` of the check of an instance. */
export function instanceSchema(form) {
  const file = fileURLToPath(new URL("../src/model/instance.ts", import.meta.url));
  const program = ts.createProgram([file], { lib: ["lib.es5.d.ts"], types: [], strict: true });
  const checker = program.getTypeChecker();
  const types = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

  const documented = ({ properties, items, additionalProperties: values, ...schema }, nullable) => {
    const type = nullable.getNonNullableType();
    const field = ([name, part]) => {
      const symbol = type.getProperty(name);
      const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
      return [name, { ...wordsOf(comment), ...documented(part, checker.getTypeOfSymbol(symbol)) }];
    };
    return {
      ...schema,
      required: schema.required?.length ? schema.required : undefined,
      additionalProperties: values && documented(values, type.getStringIndexType()),
      items: items && documented(items, type.getNumberIndexType()),
      properties: properties && Object.fromEntries(Object.entries(properties).map(field)),
    };
  };
  const schema = documented(form, checker.getDeclaredTypeOfSymbol(types.find(({ name }) => name === "Instance")));
  // A loop needs no capital, and a fleet's ships may each have their own means.
  delete schema.properties.voyage.required;
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Dutch Trader instance, version 1",
    ...schema,
    required: ["goods", "ports"],
    anyOf: [
      { required: ["fleet"] },
      { required: ["voyage"], properties: { voyage: { type: "object", required: ["capacity"] } } },
    ],
    properties: { $schema: { type: "string" }, ...schema.properties },
  };
}

function wordsOf(comment) {
  const usual = /Default: (\d+|true|false)\./.exec(comment)?.[1];
  return { description: comment || undefined, default: usual && JSON.parse(usual) };
}
