import { RangeCursor, type RangeIndex } from "../kernels/hash-tables/range-index.js";
import { Sampler } from "../kernels/sampler.js";
import { ListBuffer, type ListLayout } from "../scalars/collections/list-buffer.js";
import { JsonMembers, JsonTuple } from "../scalars/formats/outline/members.js";
import { JsonOutline } from "../scalars/formats/outline/outline.js";
import { JsonPath } from "../scalars/formats/outline/path.js";
import type { UrlPart } from "../scalars/strings/url.js";
import { poolSearch } from "../scalars/strings/views/pool-search.js";
import { poolUrls } from "../scalars/strings/views/pool-urls.js";
import { StringView } from "../scalars/strings/views/string-view.js";
import { type MemoLayout, MemoTable } from "./memo-table.js";

/** An object that a stage's code writes to as it runs. Each thread makes its own from this description. */
export type Scratch =
  | { readonly scratch: "view" | "search"; readonly text: string }
  | { readonly scratch: "urls"; readonly part: UrlPart }
  | { readonly scratch: "outline" }
  | { readonly scratch: "path"; readonly text: string }
  | { readonly scratch: "members" | "tuple"; readonly names: readonly string[] }
  | { readonly scratch: "ranges"; readonly index: RangeIndex }
  | { readonly scratch: "sampler"; readonly seed: bigint; readonly fraction: number }
  | { readonly scratch: "list"; readonly layout: ListLayout }
  | { readonly scratch: "memo"; readonly layout: MemoLayout };

export function makeScratch(description: Scratch): object {
  switch (description.scratch) {
    case "view":
      return StringView.of(description.text);
    case "search":
      return poolSearch(description.text);
    case "urls":
      return poolUrls(description.part);
    case "outline":
      return new JsonOutline();
    case "path":
      return new JsonPath(description.text);
    case "members":
      return new JsonMembers(description.names);
    case "tuple":
      return new JsonTuple(description.names);
    case "ranges":
      return new RangeCursor(description.index);
    case "sampler":
      return new Sampler(description.seed, description.fraction);
    case "list":
      return new ListBuffer(description.layout);
    case "memo":
      return new MemoTable(description.layout);
  }
}
