/** Prepares a pattern or a unit once where it is constant, and again only when it changes from row to row. */
export function rememberLast<Result>(prepare: (text: string) => Result): (text: string) => Result {
  let last: { readonly text: string; readonly result: Result } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, result: prepare(text) };
    return last.result;
  };
}
