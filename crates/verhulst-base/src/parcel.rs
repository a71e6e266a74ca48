//! Work in parts, and the bytes in which a part's result goes from one process to another.

use crate::error::{Error, Result, Warning};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{ops::Range, sync::Mutex};
use verhulst_wording::{Message, message};

/// Starts every parcel. Raise the last number whenever the layout of one changes.
const SEAL: &str = concat!("verhulst ", env!("CARGO_PKG_VERSION"), " parcel 2");

/// Work whose jobs need nothing of each other: the points of a sweep, or the groups of a fit.
pub trait Divisible {
    /// What `run` would give.
    type Whole;

    /// How many jobs there are. Bad input is refused here, as `run` would refuse it.
    fn jobs(&self) -> Result<usize>;

    /// Does one of `count` nearly equal parts, counted from 0.
    fn part(&self, index: usize, count: usize) -> Result<Vec<u8>>;

    /// The result, from all its parts in order.
    fn join(&self, parts: &[&[u8]]) -> Result<Self::Whole>;

    /// A result as one part.
    fn as_part(whole: &Self::Whole) -> Result<Vec<u8>>;
}

pub fn share(jobs: usize, index: usize, count: usize) -> Range<usize> {
    let edge = |k: usize| (jobs as u128 * k.min(count) as u128 / count.max(1) as u128) as usize;
    edge(index)..edge(index.saturating_add(1))
}

pub fn pack<T: Serialize>(content: &T) -> Result<Vec<u8>> {
    postcard::to_extend(content, SEAL.as_bytes().to_vec())
        .map_err(|cause| Error::failed(message!("parcel-cannot-pack", cause = cause.to_string())))
}

pub fn unpack<T: DeserializeOwned>(parcel: &[u8]) -> Result<T> {
    let content = parcel.strip_prefix(SEAL.as_bytes()).ok_or_else(misfit)?;
    postcard::from_bytes(content).map_err(|_| misfit())
}

pub fn misfit() -> Error {
    Error::failed(message!("parcel-misfit"))
}

#[derive(Serialize, Deserialize)]
pub struct PackedWarning {
    pub kind: String,
    pub wording: Message,
    pub name: Option<String>,
}

impl From<&Warning> for PackedWarning {
    fn from(Warning { kind, wording, name, .. }: &Warning) -> Self {
        Self { kind: (*kind).into(), wording: wording.clone(), name: name.clone() }
    }
}

#[doc(hidden)]
impl From<PackedWarning> for Warning {
    fn from(PackedWarning { kind, wording, name }: PackedWarning) -> Self {
        Self { name, ..Self::new(lasting(&kind), wording) }
    }
}

/// A warning's kind lives for ever. There are a few dozen, and each is kept once.
fn lasting(kind: &str) -> &'static str {
    static KINDS: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    let mut kinds = KINDS.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    kinds.iter().copied().find(|known| *known == kind).unwrap_or_else(|| {
        let kept = &*String::from(kind).leak();
        kinds.push(kept);
        kept
    })
}
