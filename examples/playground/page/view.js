// Builds the page's contents from nodes and never from markup, so that text from a file or a query stays text.

const NUMERIC_TYPE = /^(tinyint|smallint|int|bigint|float|double|decimal.*)$/;
/** More than this is shown plain, since an element for each token would freeze the page. */
const MAX_HIGHLIGHTED_LENGTH = 200_000;

const CODE_TOKENS = new RegExp(
  [
    /(?<comment>\/\*.*?\*\/|^\/\/.*)/,
    /\b(?<keyword>break|const|continue|do|else|false|for|function|if|let|new|null|return|true|while)\b/,
    /\b(?<number>\d[\w.]*)/,
    /\b(?<call>\w+)(?=\()/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);
const PLAN_TOKENS = /(?<comment>^[ :+-]+|#\d+L?)|(?<number>\*\(\d+\))|(?<call>(?<=\*\(\d+\) |- )[A-Z]\w+)/g;

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** Wraps each match in a span whose class is the name of the group that matched. */
function highlighted(text, tokens) {
  const fragment = new DocumentFragment();
  let position = 0;
  for (const match of text.length > MAX_HIGHLIGHTED_LENGTH ? [] : text.matchAll(tokens)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    fragment.append(text.slice(position, match.index), element("span", kind, match[0]));
    position = match.index + match[0].length;
  }
  fragment.append(text.slice(position));
  return fragment;
}

export function planView(explanation) {
  const lines = explanation.trimEnd().split("\n").slice(1);
  return lines.map((line) => element("div", "", highlighted(line, PLAN_TOKENS)));
}

/** Of the dump, only the numbered lines of code, since the plan is beside them. */
export function codeView(dump) {
  const lines = dump.split("\n").flatMap((line) => {
    if (line.startsWith("== Subtree")) {
      return ["", line.replace(/== Subtree (\d+) \/ (\d+) ==/, "// Stage $1 of $2")];
    }
    return line.startsWith("/* ") ? [line] : [];
  });
  return highlighted(lines.join("\n").trim() || "// No code was generated.", CODE_TOKENS);
}

export function rowsView(columns, rows) {
  const alignments = columns.map(([, type]) => (NUMERIC_TYPE.test(type) ? "numeric" : ""));
  const cell = (value, index) => element("td", alignments[index], value ?? element("span", "faint", "NULL"));
  const headings = columns.map(([name], index) => element("th", alignments[index], name));
  return [element("tr", "", ...headings), ...rows.map((row) => element("tr", "", ...row.map(cell)))];
}

export function tableView(name, columns) {
  const lines = columns.map(([column, type]) => element("p", "", column, element("span", "faint", type)));
  return element("div", "", element("strong", "", name), ...lines);
}
