//! Sizes past which input is refused at once. `docs/limits.md` lists them for users.

pub const MODEL_BYTES: usize = 1 << 20;
pub const NESTING: usize = 256;
/// Operations in a model once its functions are written out.
pub const OPERATIONS: usize = 200_000;
/// Operations gone over to write them out: a function's body counts again at each call.
pub const EXPANSION: usize = 2_000_000;
/// In characters.
pub const NAME: usize = 200;
pub const ARGUMENTS: usize = 100;
/// In bytes, with its continuations. XPPAUT's own limit is 1024.
pub const ODE_LINE: usize = 10_000;
/// Counts each step that a map looks back as one more variable.
pub const VARIABLES: usize = 300;
pub const DELAYS: usize = 100;
pub const ROWS: usize = 10_000_000;
/// Numbers in one result.
pub const VALUES: usize = 100_000_000;
pub const RUNS: usize = 10_000;
pub const SWEEP_POINTS: usize = 10_000_000;
pub const MAP_STEPS: f64 = 1e9;
pub const SOLVER_STEPS: usize = 5_000_000;
pub const PERIOD: usize = 64;
/// A file of counts, and again its text once decoded or unpacked.
pub const TABLE_BYTES: usize = 256 << 20;
pub const TABLE_LINE: usize = 4 << 20;
pub const TABLE_ROWS: usize = 5_000_000;
/// As many as a spreadsheet has.
pub const TABLE_COLUMNS: usize = 16_384;
/// Rows times the widest row, so empty cells count.
pub const TABLE_CELLS: usize = 30_000_000;
/// Bytes of a name or a label that are read. Every group and series has a copy.
pub const LABEL: usize = 1000;
pub const SERIES: usize = 200_000;
/// In one fit. It is also the most steps that a fitted map may take.
pub const OBSERVATIONS: usize = 100_000;
pub const UNKNOWNS: usize = 60;
