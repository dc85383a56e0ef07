/** The server that `scripts/test-spark.js` has started. */
const { port, pathname } = new URL(process.env.SPARK_REMOTE);

export const PORT = Number(port);
export const TOKEN = /;token=([^;]+)/.exec(pathname)?.[1];

/** The connection string for a proxy in front of it. */
export const withPort = (proxyPort: number) => process.env.SPARK_REMOTE.replace(`:${PORT}`, `:${proxyPort}`);
