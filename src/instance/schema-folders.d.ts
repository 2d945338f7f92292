/** The definitions in each folder of schemas/, by name, as scripts/bundle-schemas.js writes them. */
declare module '#schemas' {
  type Definitions = Record<string, Record<string, unknown>>;
  export const general: Definitions;
  export const models: Definitions;
  export const library: Definitions;
}
