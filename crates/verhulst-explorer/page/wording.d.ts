// The module that `src/assets.rs` makes from page.ftl.

/** Each message by its id: words, and the places of its arguments. */
export const WORDING: Record<string, (string | { slot: string })[]>;
