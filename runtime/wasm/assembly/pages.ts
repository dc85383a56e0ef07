/** These share a memory, so that a page's values are taken from where it was decompressed. */
export { joinSized } from "./pages/byte-arrays";
export { unsnappy } from "./pages/snappy";
export { unzstd } from "./pages/zstd";
