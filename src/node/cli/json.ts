import { printParseErrorCode, visit } from "jsonc-parser";
import { describe, printable } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { CommandError } from "./errors.js";

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidNumberFormat: "a malformed number",
  UnexpectedEndOfNumber: "a malformed number",
  PropertyNameExpected: "expected a field's name in double quotes, and no comma after the last field",
  ValueExpected: "expected a value, and no comma after the last one",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected a comma or }",
  CloseBracketExpected: "expected a comma or ]",
  EndOfFileExpected: "expected the end of the file",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfComment: "JSON has no comments",
  UnexpectedEndOfString: "the text has no closing quote",
  InvalidUnicode: "expected four hexadecimal digits after \\u",
  InvalidEscapeCharacter: "a backslash in text must be written \\\\",
  InvalidCharacter: "a tab or control character in text must be escaped",
};

function strayText(text: string): string {
  if (/^["'‘’“”„]/.test(text)) return `unexpected ${describe(text)}: JSON needs straight double quotes`;
  const code = `U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /^[\p{Z}\p{C}]/u.test(text) ? `unexpected invisible character ${code}` : `unexpected ${describe(text)}`;
}

/** `JSON.parse` does not always say where a fault is, and lets the second of two like fields hide the first. */
function checkSyntax(text: string, firstLine: number): void {
  const open: (Set<string> | undefined)[] = [];
  const refuse = (problem: string, line: number, column: number): never => {
    throw new CommandError(`line ${firstLine + line}, column ${column + 1}: ${problem}`);
  };
  const enter = (names: Set<string> | undefined, line: number, column: number): void => {
    if (open.push(names) > LIMITS.nesting) refuse(`more than ${LIMITS.nesting} levels of nesting`, line, column);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => enter(new Set(), line, column),
      onArrayBegin: (_offset, _length, line, column) => enter(undefined, line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, _offset, _length, line, column) {
        if (open.at(-1)?.has(name)) refuse(`the field ${describe(name)} is given twice`, line, column);
        open.at(-1)?.add(name);
      },
      onError(code, offset, length, line, column) {
        const problem = PROBLEMS[printParseErrorCode(code)] ?? strayText(text.slice(offset, offset + length));
        refuse(`not valid JSON: ${offset < text.length ? problem : "the file ends too soon"}`, line, column);
      },
    },
    { disallowComments: true },
  );
}

/**
 * Parses strict JSON. A fault is reported with its line and column.
 * @param firstLine The number of the text's first line in its file.
 */
export function parseJson(text: string, firstLine = 1): unknown {
  checkSyntax(text, firstLine);
  return JSON.parse(text);
}

function jsonValue(_key: string, value: unknown): unknown {
  if (value === Infinity || value === -Infinity) return String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

/** JSON that is safe in a terminal. An infinite number is the text "Infinity", so null means missing. */
const jsonText = (value: unknown): string => printable(JSON.stringify(value, jsonValue));

export const jsonLine = (value: unknown): string => `${jsonText(value)}\n`;

const NUMBERS_AT_ONCE = 4096;

/** The text of `jsonText`, with the long columns of a distribution in pieces. */
function* jsonPieces(value: unknown): Generator<string> {
  if (value instanceof Float64Array) {
    yield "[";
    for (let start = 0; start < value.length; start += NUMBERS_AT_ONCE) {
      yield (start > 0 ? "," : "") + jsonText(value.subarray(start, start + NUMBERS_AT_ONCE)).slice(1, -1);
    }
    yield "]";
  } else if (value && Object.values(value).some((field) => field instanceof Float64Array)) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [i, [name, field]] of fields.entries()) {
      yield `${i > 0 ? "," : "{"}${jsonText(name)}:`;
      yield* jsonPieces(field);
    }
    yield "}";
  } else yield jsonText(value);
}

/** The line for `{ ...heading, results, ...rest }` in pieces, so that no result is held longer than it takes to write it. */
export function resultsLine(heading: object): {
  start: string;
  item(result: object): Iterable<string>;
  end(rest?: object): string;
} {
  let count = 0;
  return {
    start: jsonText({ ...heading, results: [] }).slice(0, -"]}".length),
    *item(result) {
      if (count++ > 0) yield ",";
      yield* jsonPieces(result);
    },
    end: (rest = {}) => `]${jsonText({ results: 0, ...rest }).slice('{"results":0'.length)}\n`,
  };
}

/** JSON that is indented for a file that people edit. */
export const jsonFile = (value: unknown): string =>
  `${JSON.stringify(value, jsonValue, 2).replace(/[^\n]+/g, printable)}\n`;
