export {}

declare module './types.ts' {
  interface StorePart {
    /** Set on a stage. It has its store's name, so that the same `redact` rules hold for it. */
    readonly staged?: boolean
  }
}
