/** What is used of one line of a Delta Lake commit, or of one row of a checkpoint. */
export interface Action {
  readonly add?: { readonly path: string; readonly deletionVector?: object | null } | null;
  readonly remove?: { readonly path: string } | null;
  readonly sidecar?: object | null;
  readonly metaData?: {
    readonly partitionColumns?: readonly string[] | null;
    readonly configuration?: Readonly<Record<string, string>> | null;
  } | null;
  readonly protocol?: {
    readonly minReaderVersion?: number | null;
    readonly readerFeatures?: readonly string[] | null;
  } | null;
}
