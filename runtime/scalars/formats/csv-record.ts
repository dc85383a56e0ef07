/** One CSV record in a string, split and joined as Spark's functions do it, stray quotes included. */

export interface CsvSyntax {
  readonly separator: string;
  /** One character, or empty for none; so is `escape`. */
  readonly quote: string;
  readonly escape: string;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
}

export interface CsvQuoting extends CsvSyntax {
  readonly quotesAll: boolean;
  /** A field that holds a quote is enclosed for that reason alone. */
  readonly escapesQuotes: boolean;
  readonly comment: string;
}

function isBlank(character: string): boolean {
  return character <= " ";
}

export function trimField(text: string, { trimsStart, trimsEnd }: CsvSyntax): string {
  let start = 0;
  let end = text.length;
  while (trimsStart && start < end && isBlank(text[start])) start++;
  while (trimsEnd && start < end && isBlank(text[end - 1])) end--;
  return text.slice(start, end);
}

/** A field that is left out is null, whereas a pair of quotes is the empty string. */
export function splitRecord(record: string, syntax: CsvSyntax): (string | null)[] {
  return new RecordSplitter(record, syntax).fields();
}

class RecordSplitter {
  private position = 0;

  constructor(
    private readonly record: string,
    private readonly syntax: CsvSyntax,
  ) {}

  fields(): (string | null)[] {
    const { record, syntax } = this;
    const fields: (string | null)[] = [];
    for (; this.position <= record.length; this.position += syntax.separator.length) {
      if (syntax.trimsStart) this.skipBlanks();
      const isQuoted = record[this.position] === syntax.quote;
      fields.push(isQuoted ? this.quotedField() : trimField(this.restOfField(), syntax) || null);
    }
    return fields;
  }

  private atFieldEnd(): boolean {
    return (
      this.position >= this.record.length || this.record.startsWith(this.syntax.separator, this.position)
    );
  }

  private skipBlanks(): void {
    while (!this.atFieldEnd() && isBlank(this.record[this.position])) this.position++;
  }

  private restOfField(): string {
    const start = this.position;
    const end = this.record.indexOf(this.syntax.separator, start);
    this.position = end < 0 ? this.record.length : end;
    return this.record.slice(start, this.position);
  }

  private quotedField(): string {
    const { record } = this;
    const { quote, escape } = this.syntax;
    let text = "";
    for (this.position++; this.position < record.length;) {
      const character = record[this.position++];
      const next = record[this.position];
      if (character === escape && (next === quote || next === escape)) text += record[this.position++];
      else if (character === quote) return this.afterClosingQuote(text);
      else text += character;
    }
    return text;
  }

  /** If more than blanks follows, the quotes were part of an unquoted field. */
  private afterClosingQuote(text: string): string {
    const { quote } = this.syntax;
    const start = this.position;
    this.skipBlanks();
    if (this.atFieldEnd()) return text;
    this.position = start;
    return trimField(quote + text + quote + this.restOfField(), this.syntax);
  }
}

export function encloseField(text: string, isFirst: boolean, quoting: CsvQuoting): string {
  const { separator, quote, escape, comment } = quoting;
  const needsQuotes =
    quoting.quotesAll ||
    text.includes(separator) ||
    /[\r\n]/.test(text) ||
    (quoting.escapesQuotes ? text.includes(quote) : text.startsWith(quote)) ||
    (isFirst && text[0] === comment);
  if (!needsQuotes || quote === "") return text;
  const escaped = Array.from(text, (character) =>
    character === quote || character === escape ? escape + character : character,
  );
  return quote + escaped.join("") + quote;
}
