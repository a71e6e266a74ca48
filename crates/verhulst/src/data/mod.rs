//! Tables of counts.
