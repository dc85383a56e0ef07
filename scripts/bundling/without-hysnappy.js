// hyparquet-compressors instantiates hysnappy's WebAssembly as it loads, which a Content-Security-Policy may
// forbid. The engine has its own Snappy decoder, and never calls these.
export const snappyUncompress = undefined;
export const snappyUncompressor = () => undefined;
