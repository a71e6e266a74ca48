//! The fits of a table in parts, for other machines to do.

use crate::{
    Fit,
    batch::Batch,
    result::{Band, Estimate, Failure, FitResult, Fitted, FittedSeries},
};
use serde::{Deserialize, Serialize};
use verhulst_base::{
    error::{Result, Warning},
    parcel::{Divisible, PackedWarning, misfit, pack, share, unpack},
    state::Named,
};
use verhulst_model::stored::Stored;
use verhulst_wording::Message;

type Pairs<T = String> = Vec<(String, T)>;
type PackedEstimate = (f64, f64, [f64; 2], [bool; 2]);
type FitParcel = (Vec<PackedFit>, Vec<(String, Pairs, Message)>);

/// A [`Fitted`] with all that its JSON leaves out, and without its weight, which takes the whole group.
#[derive(Serialize, Deserialize)]
struct PackedFit {
    name: String,
    group: Pairs,
    estimates: [Pairs<PackedEstimate>; 2],
    rss: f64,
    n: usize,
    aicc: f64,
    origin: f64,
    series: Vec<(String, String, [Vec<f64>; 4])>,
    bands: [Pairs<[Vec<f64>; 4]>; 2],
    warnings: Vec<PackedWarning>,
    held: Pairs<f64>,
    columns: Pairs,
    model: Stored,
}

impl PackedFit {
    fn new(fit: Fitted) -> Self {
        let estimate = |(name, Estimate { value, se, ci, open })| (name, (value, se, ci, open));
        let band = |Band { name, t, value, low, high }| (name, [t, value, low, high]);
        let series = |FittedSeries { name, column, t, observed, fitted, residuals }| {
            (name, column, [t, observed, fitted, residuals])
        };
        Self {
            name: fit.name,
            group: fit.group.0,
            estimates: [fit.estimates, fit.derived]
                .map(|all| all.0.into_iter().map(estimate).collect()),
            rss: fit.rss,
            n: fit.n,
            aicc: fit.aicc,
            origin: fit.origin,
            series: fit.series.into_iter().map(series).collect(),
            bands: [fit.projection, fit.curves].map(|all| all.into_iter().map(band).collect()),
            warnings: fit.warnings.iter().map(Into::into).collect(),
            held: fit.held,
            columns: fit.columns,
            model: fit.model.stored(),
        }
    }

    fn fitted(self) -> Result<Fitted> {
        let estimate = |(name, (value, se, ci, open))| (name, Estimate { value, se, ci, open });
        let band = |(name, [t, value, low, high]): (_, [_; 4])| Band { name, t, value, low, high };
        let series = |(name, column, [t, observed, fitted, residuals]): (_, _, [_; 4])| {
            FittedSeries { name, column, t, observed, fitted, residuals }
        };
        let [estimates, derived] =
            self.estimates.map(|all| Named(all.into_iter().map(estimate).collect()));
        let [projection, curves] = self.bands.map(|all| all.into_iter().map(band).collect());
        Ok(Fitted {
            name: self.name,
            group: Named(self.group),
            estimates,
            derived,
            rss: self.rss,
            n: self.n,
            aicc: self.aicc,
            weight: f64::NAN,
            origin: self.origin,
            series: self.series.into_iter().map(series).collect(),
            projection,
            warnings: self.warnings.into_iter().map(Warning::from).collect(),
            curves,
            held: self.held,
            columns: self.columns,
            model: self.model.restore()?.into(),
        })
    }
}

fn parcel(fits: Vec<Fitted>, failures: Vec<Failure>) -> Result<Vec<u8>> {
    let failure = |Failure { model, group, wording, .. }| (model, group.0, wording);
    let fits = fits.into_iter().map(PackedFit::new).collect();
    pack::<FitParcel>(&(fits, failures.into_iter().map(failure).collect()))
}

#[doc(hidden)]
impl Divisible for Fit<'_> {
    type Whole = FitResult;

    fn jobs(&self) -> Result<usize> {
        Ok(Batch::new(self)?.len())
    }

    fn part(&self, index: usize, count: usize) -> Result<Vec<u8>> {
        let batch = Batch::new(self)?;
        let done = batch.attempt(share(batch.len(), index, count))?;
        parcel(done.fits, done.failures)
    }

    fn join(&self, parts: &[&[u8]]) -> Result<FitResult> {
        let batch = Batch::new(self)?;
        let mut fits = Vec::new();
        let mut failures = Vec::new();
        for part in parts {
            self.options.control.check()?;
            let (fitted, failed): FitParcel = unpack(part)?;
            fits.extend(fitted.into_iter().map(PackedFit::fitted).collect::<Result<Vec<_>>>()?);
            let failure = |(model, group, wording)| Failure::new(model, Named(group), wording);
            failures.extend(failed.into_iter().map(failure));
        }
        if fits.len() + failures.len() != batch.len() {
            return Err(misfit());
        }
        if fits.is_empty() {
            // Only the error's words have travelled, so it is made again with its place.
            return Err(batch.attempt(0..1)?.first_error.unwrap_or_else(misfit));
        }
        Ok(batch.result(fits, failures))
    }

    fn as_part(whole: &FitResult) -> Result<Vec<u8>> {
        parcel(whole.fits.clone(), whole.failures.clone())
    }
}
