import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  visit,
  type YAMLError,
} from "yaml";
import type { z } from "zod";
import { type InputError, inputError, messageOf, Problems } from "../text/diagnostics";
import { locate, type Place, placeIn, type Source } from "../text/source";
import { nearest, suggest } from "../text/suggest";

/** Keys and list positions, from the top of a file down to one value. */
export type Path = readonly PropertyKey[];

const MAX_YAML_CHARACTERS = 1_000_000;
const MAX_NESTING = 64;
const MAX_ALIASES = 1000;

const QUOTE_HINT = "Check the indentation, and put quotes round text that holds any of : , # [ ] { } * & @";

/**
 * A YAML file that knows where each value stands. Every scalar is read as text, so `007`, `no` and `1.50`
 * stay as written; the schemas in `schema.ts` make numbers and durations of them.
 */
export class YamlFile {
  readonly source: Source;
  readonly value: unknown;
  private readonly document: Document;

  /** Throws an `InputError` if the text is not YAML. Later mistakes go to `problems`. */
  constructor(
    source: Source,
    readonly problems: Problems,
  ) {
    refuseExcess(source);
    this.source = expandTabs(source);
    const options = {
      schema: "failsafe",
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: "error",
    } as const;
    this.document = parseDocument(this.source.text, options);

    const [first] = this.document.errors;
    // After one slip of syntax, the parser's further complaints only mislead.
    if (first) throw syntaxError(this.source, first);
    const syntax = new Problems();
    this.tidy(syntax);
    syntax.throwIfErrors();
    try {
      this.value = this.document.toJS() ?? {};
    } catch (error) {
      throw inputError(placeIn(this.source, 0), `not valid YAML: ${messageOf(error)}`, QUOTE_HINT);
    }
  }

  /** The raw value at a path. */
  get(path: Path): unknown {
    const child = (value: unknown, key: PropertyKey) =>
      typeof value === "object" && value !== null && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined;
    return path.reduce(child, this.value);
  }

  /** Where a value stands; or its key, if it is a block or is empty; or the nearest thing above, if it is missing. */
  place(path: Path): Place {
    const { key, value } = this.find(path);
    return this.placeOf(isScalar(value) && value.value !== "" ? value : (key ?? value));
  }

  keyPlace(path: Path): Place {
    const { key, value } = this.find(path);
    return this.placeOf(key ?? value);
  }

  error(path: Path, message: string, hint?: string): void {
    this.problems.error(this.place(path), message, hint);
  }

  warn(path: Path, message: string, hint?: string): void {
    this.problems.warn(this.place(path), message, hint);
  }

  /** Checks the value at a path against a schema. If it does not fit, reports why and returns nothing. */
  parse<T>(schema: z.ZodType<T>, path: Path = []): T | undefined {
    const result = schema.safeParse(this.get(path));
    if (result.success) return result.data;
    this.reportIssues(result.error.issues, path);
    return undefined;
  }

  private reportIssues(issues: readonly z.core.$ZodIssue[], base: Path): void {
    const misspelt = new Set<string>();
    for (const issue of issues) {
      if (issue.code !== "unrecognized_keys") continue;
      // `section` passes its valid keys as the message.
      const valid = issue.message.split(" ");
      for (const key of issue.keys) {
        this.problems.error(
          this.keyPlace([...base, ...issue.path, key]),
          `unknown key "${key}"`,
          suggest(key, valid),
        );
        misspelt.add([...issue.path, nearest(key, valid)].join("/"));
      }
    }
    for (const issue of issues) {
      const reported = issue.code === "unrecognized_keys" || misspelt.has(issue.path.join("/"));
      if (!reported) this.reportIssue(issue, [...base, ...issue.path]);
    }
  }

  private reportIssue(issue: z.core.$ZodIssue, path: Path): void {
    const name =
      path.length > 0 ? `"${String(path.findLast((key) => typeof key === "string"))}"` : "the file";
    if (this.get(path) === undefined) {
      this.reportMissing(path, name, issue.code === "custom" ? issue.params?.hint : "Add it here.");
    } else if (this.isPlaceholder(path)) {
      this.error(path, "to YAML, braces make a set of keys", "Put quotes round this text.");
    } else if (issue.code === "invalid_union" && issue.errors.length > 0) {
      // The form whose outer shape fits is the one that was meant.
      const misfit = (inner: z.core.$ZodIssue) =>
        inner.path.length === 0 &&
        (inner.code === "invalid_type" || (inner.code === "custom" && inner.params?.shape));
      const fitting = issue.errors
        .filter((form) => !form.some(misfit))
        .toSorted((a, b) => a.length - b.length);
      this.reportIssues(fitting[0] ?? issue.errors[0], path);
    } else if (issue.code === "invalid_key") {
      const [inner] = issue.issues;
      this.problems.error(
        this.keyPlace(path),
        inner.message,
        inner.code === "custom" ? inner.params?.hint : undefined,
      );
    } else if (issue.code === "invalid_type") {
      const isList = issue.expected === "array" || issue.expected === "tuple";
      this.error(
        path,
        `${name} must be ${isList ? "a list, such as [a, b]" : 'a set of "key: value" lines'}`,
      );
    } else {
      this.error(path, issue.message, issue.code === "custom" ? issue.params?.hint : undefined);
    }
  }

  /** Whether a value is a bare `{word}`, which was surely meant as text. */
  private isPlaceholder(path: Path): boolean {
    const { value } = this.find(path);
    return isMap(value) && value.flow === true && value.items.length === 1 && value.items[0].value === null;
  }

  /** A key that is missing is often there, misspelt. */
  private reportMissing(path: Path, name: string, hint: string | undefined): void {
    const parent = path.slice(0, -1);
    const wanted = String(path.at(-1));
    const slip = nearest(wanted, Object.keys(this.get(parent) ?? {}));
    if (slip === undefined) this.error(path, `${name} is missing`, hint);
    else
      this.problems.error(
        this.keyPlace([...parent, slip]),
        `unknown key "${slip}"`,
        `Did you mean "${wanted}"?`,
      );
  }

  private find(path: Path): { key?: Node; value?: Node } {
    let found: { key?: Node; value?: Node } = { value: this.document.contents ?? undefined };
    for (const step of path) {
      const parent = isAlias(found.value) ? found.value.resolve(this.document) : found.value;
      const pair =
        isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === String(step));
      const item = isSeq(parent) && parent.items[Number(step)];
      if (pair) found = { key: pair.key as Node, value: (pair.value ?? undefined) as Node | undefined };
      else if (isNode(item)) found = { value: item };
      else return { value: found.key ?? found.value };
    }
    return found;
  }

  private placeOf(node: Node | undefined): Place {
    const [start = 0, end = 1] = node?.range ?? [];
    return placeIn(this.source, start, Math.max(1, end - start));
  }

  /** Takes off a word processor's quotes, and refuses keys that would silently lose a value. */
  private tidy(problems: Problems): void {
    visit(this.document, {
      Scalar: (_, node) => {
        if (node.type !== "PLAIN") return;
        node.value = String(node.value).replace(/^[“„]([^“”]*)[”“]$|^‘([^‘]*)’$/, "$1$2");
        this.warnIfCutShort(node.range?.[1] ?? 0);
      },
    });
    visit(this.document, {
      Alias: (_, alias) => {
        if (!alias.resolve(this.document))
          problems.error(this.placeOf(alias), `to YAML, *${alias.source} names an anchor`, QUOTE_HINT);
      },
      Map: (_, map) => {
        const seen = new Set<unknown>();
        for (const { key } of map.items) {
          const place = this.placeOf(isNode(key) ? key : map);
          if (!isScalar(key) || key.value === "__proto__")
            problems.error(place, "this cannot be a key", QUOTE_HINT);
          else if (seen.has(key.value))
            problems.error(place, `"${key.value}" is given twice`, "Remove one of them.");
          else seen.add(key.value);
        }
      },
    });
  }

  /** In `Water pot #3 now`, YAML takes the number for a comment, which is seldom what was meant. */
  private warnIfCutShort(end: number): void {
    if (!/^ #\d/.test(this.source.text.slice(end, end + 3))) return;
    const hint = "If it belongs to the text, put quotes round the whole. If not, put a space after the #.";
    this.problems.warn(placeIn(this.source, end + 1), "YAML drops the rest of this line as a comment", hint);
  }
}

function syntaxError(source: Source, { pos, message }: YAMLError): InputError {
  const fence = source.text.search(/^```/m);
  if (fence >= 0) {
    const hint = "Delete each line that starts with ```.";
    return inputError(placeIn(source, fence, 3), "this line is Markdown, not YAML", hint);
  }
  const place = placeIn(source, pos[0]);
  const lacksSpace = /^[\s-]*[\p{L}\d_-]+:\S/u.test(locate(place).text);
  return inputError(
    place,
    `not valid YAML: ${message}`,
    lacksSpace ? "Put a space after the colon." : QUOTE_HINT,
  );
}

export function refuseExcess(source: Source): void {
  if (source.text.length > MAX_YAML_CHARACTERS) {
    throw inputError(
      placeIn(source, 0),
      `the file is longer than the limit of ${MAX_YAML_CHARACTERS} characters`,
    );
  }
  // Each alias is looked up by a search of the whole file.
  if ((source.text.match(/[\s,[]\*\w/g)?.length ?? 0) > MAX_ALIASES) {
    throw inputError(placeIn(source, 0), `the file has more aliases than the limit of ${MAX_ALIASES}`);
  }
  const deep = new RegExp(`(?:[[{][^\\]}[{\\n]*){${MAX_NESTING}}|(?:[-?] +){${MAX_NESTING}}`).exec(
    source.text,
  );
  if (deep)
    throw inputError(placeIn(source, deep.index), `this nests deeper than the limit of ${MAX_NESTING}`);
}

/** YAML forbids indenting with tabs. Where all indentation starts with them, there is no doubt what is meant. */
function expandTabs(source: Source): Source {
  const tabbed = /^\t[\t ]*[^\s#]/m.exec(source.text);
  if (!tabbed) return source;
  if (/^ [\t ]*[^\s#]/m.test(source.text)) {
    const message = "this line is indented with a tab, and others with spaces";
    throw inputError(placeIn(source, tabbed.index), message, "Indent with spaces throughout.");
  }
  return { ...source, text: source.text.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)) };
}
