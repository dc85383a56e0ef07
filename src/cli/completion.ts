/** What Tab offers in the shell. */
import type { Session } from "../api/session.js";
import { nameSql } from "../types/text/quoting.js";

const KEYWORDS =
  `ALL AND AS ASC BETWEEN BY CACHE CASE CAST CODEGEN COLUMNS CREATE CROSS CUBE DESC DESCRIBE DISTINCT DROP
  ELSE END EXCEPT EXISTS EXPLAIN EXTENDED FALSE FILTER FROM FULL FUNCTIONS GROUP HAVING IN INNER INSERT INTERSECT
  INTERVAL INTO IS JOIN LATERAL LEFT LIKE LIMIT NOT NULL OFFSET ON OR ORDER OUTER OVER PARTITION PIVOT REPLACE RIGHT
  ROLLUP SELECT SET SHOW TABLE TABLES TEMPORARY THEN TRUE UNION UNPIVOT USING VALUES VIEW WHEN WHERE WINDOW WITH`.split(
    /\s+/,
  );

/** The completions of the line's last word, and that word. */
export async function complete(line: string, session: Session): Promise<[string[], string]> {
  const word = /\w*$/.exec(line)?.[0] ?? "";
  if (word === "") return [[], word];
  const prefix = word.toLowerCase();
  const keywords = word === prefix ? KEYWORDS.map((keyword) => keyword.toLowerCase()) : KEYWORDS;
  const candidates = new Set([...keywords, ...(await catalogNames(session))]);
  return [[...candidates].filter((name) => name.toLowerCase().startsWith(prefix)).sort(), word];
}

async function catalogNames(session: Session): Promise<string[]> {
  const listed = async (statement: string, column: number): Promise<string[]> => {
    try {
      const rows = await (await session.sql(statement)).collect<string[]>({ rows: "arrays" });
      return rows.map((row) => row[column]);
    } catch {
      // A view whose table is gone has no columns to offer.
      return [];
    }
  };
  const tables = await listed("SHOW TABLES", 1);
  const columns = await Promise.all(tables.map((table) => listed(`SHOW COLUMNS IN ${nameSql([table])}`, 0)));
  return [...tables, ...columns.flat(), ...(await listed("SHOW FUNCTIONS", 0))];
}
