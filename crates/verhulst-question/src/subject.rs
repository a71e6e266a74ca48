//! A model with the values, lists and ranges that a question gives it.

use verhulst::{Error, Model, internal::Setting};
use verhulst_wording::{Joint, message};

/// In the order in which they were given, which is that of a sweep's axes.
pub type Settings = Vec<(String, Setting)>;

/// Parameters that are named when a range is missing.
const LISTED: usize = 12;

#[derive(Clone, Debug)]
pub struct Subject {
    /// What stands for the model in a command: its name, its file or its equations.
    pub word: String,
    pub model: Model,
    pub settings: Settings,
}

pub(crate) struct NamedRange {
    pub name: String,
    pub low: f64,
    pub high: f64,
}

/// A model with its single values set, and the lists and ranges that are left.
pub(crate) struct Prepared {
    pub model: Model,
    pub lists: Vec<(String, Vec<f64>)>,
    pub ranges: Vec<NamedRange>,
}

impl Subject {
    pub(crate) fn model_allowing(&self, negative: bool) -> Model {
        if negative { self.model.allow_negative() } else { self.model.clone() }
    }

    pub(crate) fn prepared(&self, allow_negative: bool) -> Result<Prepared, Error> {
        // All at once, since `a=1 h=2` make `ahH` a product only together.
        let names = self.settings.iter().map(|(name, _)| name);
        let model = self.model_allowing(allow_negative).naming(names)?;
        let mut prepared = Prepared { model, lists: Vec::new(), ranges: Vec::new() };
        let mut seen = Vec::new();
        for (typed, setting) in &self.settings {
            let name = prepared.model.spelling(typed)?;
            // A variable may have both a start and a range.
            let key = (name.clone(), matches!(setting, Setting::Value(_) | Setting::List(_)));
            if seen.contains(&key) {
                return Err(Error::input(
                    message!("question-set-twice", name),
                    message!("question-set-twice-help", name),
                ));
            }
            seen.push(key);
            prepared.add(name, setting)?;
        }
        Ok(prepared)
    }

    /// The model alone, as it is drawn beside another.
    pub(crate) fn beside(&self, allow_negative: bool) -> Result<Model, Error> {
        let prepared = self.prepared(allow_negative)?;
        if let Some((name, _)) = prepared.lists.first() {
            return Err(Error::input(
                message!("question-list-beside", name),
                message!("question-list-beside-help"),
            ));
        }
        Ok(prepared.with_all_regions()?.model)
    }
}

impl Prepared {
    fn add(&mut self, name: String, setting: &Setting) -> Result<(), Error> {
        match *setting {
            Setting::Value(value) => self.model = self.model.set(&name, value)?,
            Setting::List(ref values) => self.lists.push((name, values.clone())),
            Setting::Range(low, high) => self.ranges.push(NamedRange { name, low, high }),
            Setting::DefaultRange => {
                let (low, high) = self.model.default_range(&name)?.ok_or_else(|| {
                    Error::input(
                        message!("question-no-default-range", name),
                        message!("question-no-default-range-help", name),
                    )
                })?;
                self.ranges.push(NamedRange { name, low, high });
            }
        }
        Ok(())
    }

    pub fn refuse_lists(&self, command: &str) -> Result<(), Error> {
        let Some((name, values)) = self.lists.first() else { return Ok(()) };
        Err(Error::input(
            message!("question-list-refused", name, count = values.len(), command),
            message!("question-list-refused-help"),
        ))
    }

    /// With that named quantity as the yield, if one is named.
    pub fn with_yield(self, name: Option<&str>) -> Result<Self, Error> {
        let Some(name) = name else { return Ok(self) };
        Ok(Self { model: self.model.with_yield(name)?, ..self })
    }

    /// Makes each range a region searched, which refuses the range of a parameter.
    pub fn with_all_regions(self) -> Result<Self, Error> {
        self.with_regions(|_, _| true)
    }

    /// Makes the ranges of variables the region searched, and keeps the others.
    pub fn with_regions_of_variables(self) -> Result<Self, Error> {
        self.with_regions(|model, name| model.variables().contains(&name))
    }

    fn with_regions(mut self, is_a_region: fn(&Model, &str) -> bool) -> Result<Self, Error> {
        for range in std::mem::take(&mut self.ranges) {
            if is_a_region(&self.model, &range.name) {
                self.model = self.model.within(&range.name, range.low, range.high)?;
            } else {
                self.ranges.push(range);
            }
        }
        Ok(self)
    }

    /// The first range and the others, for a command that needs one and takes no list.
    pub fn ranges_for(&self, command: &str) -> Result<(&NamedRange, &[NamedRange]), Error> {
        self.refuse_lists(command)?;
        self.ranges.split_first().ok_or_else(|| {
            let parameters = self.model.parameters().into_iter().take(LISTED);
            let names = Joint::Comma.list(parameters.map(|parameter| parameter.name));
            Error::input(
                message!("question-no-range", command),
                message!("question-no-range-help", names),
            )
        })
    }
}
