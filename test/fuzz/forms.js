/** A list of forms, with a line break or ` ; ` between them. Backslashes stay as they are written. */
export function forms({ raw: [text] }) {
  return text
    .split(/\n| ; /)
    .map((form) => form.trim())
    .filter((form) => form !== "");
}
