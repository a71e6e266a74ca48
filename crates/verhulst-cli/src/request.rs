//! Turns arguments into a request to the library.

use crate::asker::Asker;
use clap::Args;
use verhulst::{
    Control, Error, Model, Sweep,
    internal::{Setting, setting},
};
use verhulst_present::{Answer, Outcome};

#[derive(Args)]
pub struct Subject {
    /// A catalogue name, a .pop file, or the equations themselves in quotes
    pub model: String,
    /// Parameters and initial values: r=3.3, a list r=1,2,4, or a range r=2.5..4
    #[arg(value_name = "NAME=VALUE")]
    pub settings: Vec<String>,
    /// Let every variable go below zero. By default a run stops there
    #[arg(long)]
    pub allow_negative: bool,
}

type Range = (String, f64, f64);

/// A model with its single values set, and the lists and ranges that are left.
pub struct Request {
    pub model: Model,
    lists: Vec<(String, Vec<f64>)>,
    ranges: Vec<Range>,
    control: Control,
}

/// Applies an option if it was given.
pub fn with<B, T>(builder: B, value: Option<T>, set: fn(B, T) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}

/// A shell does not part words at the wide space of a Japanese keyboard, so that is done here.
pub fn words_in(word: &str) -> impl Iterator<Item = &str> {
    let parts = || word.split('\u{3000}').filter(|part| !part.is_empty());
    let is_whole = |part: &str| part.trim_matches(['=', '＝']) == part;
    let are_several = parts().count() > 1 && parts().all(is_whole);
    parts().filter(move |_| are_several).chain((!are_several).then_some(word))
}

pub fn read_settings(words: &[String]) -> Result<Vec<(String, Setting)>, Error> {
    let read = |typed: &str| {
        if typed.starts_with('=') || typed.ends_with('=') {
            let help = "write name=value without spaces, and put equations in quotes";
            return Err(Error::input(format!("`{typed}` is not a whole setting"), help));
        }
        setting(typed)
    };
    words.iter().flat_map(|word| words_in(word)).map(read).collect()
}

impl Request {
    pub fn new(subject: &Subject, asker: &Asker, control: &Control) -> Result<Self, Error> {
        Self::of(asker.model(&subject.model)?, &subject.settings, subject.allow_negative, control)
    }

    pub fn of(
        mut model: Model,
        settings: &[String],
        allow_negative: bool,
        control: &Control,
    ) -> Result<Self, Error> {
        if allow_negative {
            model = model.allow_negative();
        }
        let settings = read_settings(settings)?;
        // All at once, since `a=1 h=2` make `ahH` a product only together.
        model = model.naming(settings.iter().map(|(name, _)| name))?;
        let (mut lists, mut ranges, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for (name, setting) in settings {
            let name = model.spelling(&name)?;
            let key = (name.clone(), matches!(setting, Setting::Value(_) | Setting::List(_)));
            if seen.contains(&key) {
                return Err(Error::input(
                    format!("`{name}` is set twice"),
                    format!("keep one; a list is `{name}=1,2`"),
                ));
            }
            seen.push(key);
            match setting {
                Setting::Value(value) => model = model.set(&name, value)?,
                Setting::List(values) => lists.push((name, values)),
                Setting::Range(low, high) => ranges.push((name, low, high)),
                Setting::DefaultRange => {
                    let help = format!("write `{name}=1` or `{name}=0..4`, without spaces");
                    let missing = || {
                        Error::input(
                            format!("`{name}` is given no value, and the model gives it no range"),
                            help,
                        )
                    };
                    let (low, high) = model.default_range(&name)?.ok_or_else(missing)?;
                    ranges.push((name, low, high));
                }
            }
        }
        Ok(Self { model, lists, ranges, control: control.clone() })
    }

    /// How many runs the lists make.
    pub fn runs(&self, paired: bool) -> f64 {
        let lengths = self.lists.iter().map(|(_, values)| values.len() as f64);
        if paired { lengths.fold(1.0, f64::max) } else { lengths.product() }
    }

    /// The model alone, as it is drawn beside another.
    pub fn into_model(self) -> Result<Model, Error> {
        if let Some((name, _)) = self.lists.first() {
            let message = format!("`{name}` is given a list, but a model beside has one run");
            return Err(Error::input(message, "repeat `--beside` for each value"));
        }
        Ok(self.with_regions(true)?.model)
    }

    pub fn is_discrete(&self) -> bool {
        self.model.kind() == verhulst::Kind::Map
    }

    pub fn range_count(&self) -> usize {
        self.ranges.len()
    }

    fn refuse_lists(&self, command: &str) -> Result<(), Error> {
        let Some((name, values)) = self.lists.first() else { return Ok(()) };
        Err(Error::input(
            format!(
                "`{name}` is given a list of {} values, but `{command}` takes one",
                values.len()
            ),
            "write decimals with a point and no thousands separator; `simulate` takes lists",
        ))
    }

    /// Makes the ranges of variables the region searched. With `all`, no other range is allowed.
    fn with_regions(mut self, all: bool) -> Result<Self, Error> {
        for (name, low, high) in std::mem::take(&mut self.ranges) {
            if all || self.model.variables().contains(&name.as_str()) {
                self.model = self.model.within(&name, low, high)?;
            } else {
                self.ranges.push((name, low, high));
            }
        }
        Ok(self)
    }

    fn first_range(&self, command: &str) -> Result<(&Range, &[Range]), Error> {
        self.refuse_lists(command)?;
        self.ranges.split_first().ok_or_else(|| {
            let names: Vec<String> = self
                .model
                .parameters()
                .into_iter()
                .take(12)
                .map(|parameter| parameter.name)
                .collect();
            let help = format!("add `NAME=LOW..HIGH` for one of: {}", names.join(", "));
            Error::input(format!("`{command}` needs a range"), help)
        })
    }

    pub fn bifurcate(self, period: Option<usize>) -> Result<Answer, Error> {
        let request = self.with_regions(false)?;
        let ((name, low, high), others) = request.first_range("bifurcate")?;
        let along = request.model.bifurcate(name, *low, *high).control(&request.control);
        let bifurcate = others
            .iter()
            .fold(along, |bifurcate, (name, low, high)| bifurcate.across(name, *low, *high));
        let result = with(bifurcate, period, verhulst::Bifurcate::period).run()?;
        Ok(request.answer(Outcome::Diagram(result.into())))
    }

    /// With that named quantity as the yield, if one is named.
    pub fn with_yield(self, name: Option<&str>) -> Result<Self, Error> {
        let Some(name) = name else { return Ok(self) };
        Ok(Self { model: self.model.with_yield(name)?, ..self })
    }

    pub fn harvest(self) -> Result<Answer, Error> {
        let request = self.with_regions(false)?;
        let ((name, low, high), []) = request.first_range("harvest")? else {
            return Err(Error::input(
                "`harvest` takes the range of one control",
                "give the others one value",
            ));
        };
        let result = request.model.harvest(name, *low, *high).control(&request.control).run()?;
        Ok(request.answer(Outcome::Harvest(result.into())))
    }

    pub fn derive(
        self,
        control: Option<&str>,
        reach: Option<&str>,
        steps: bool,
    ) -> Result<Answer, Error> {
        self.refuse_lists("derive")?;
        let mut request = self.with_regions(false)?;
        let mut derive = request.model.derive().control(&request.control);
        for (name, low, _) in request.ranges.drain(..) {
            derive = derive.signed(&name, low < 0.0);
        }
        derive = with(derive, reach, verhulst::Derive::reach);
        let result = with(derive, control, verhulst::Derive::harvested_by).run()?.into();
        Ok(request.answer(Outcome::Derivation { result, steps }))
    }

    fn answer(self, outcome: Outcome) -> Answer {
        Answer { model: self.model, outcome, control: self.control }
    }

    pub fn analyze(self, period: Option<usize>) -> Result<Answer, Error> {
        self.refuse_lists("analyze")?;
        let request = self.with_regions(true)?;
        let analyze = with(request.model.analyze(), period, verhulst::Analyze::period);
        let result = analyze.control(&request.control).run()?;
        Ok(request.answer(Outcome::Analysis(result.into())))
    }

    pub fn simulate(
        self,
        [until, every, rtol, atol]: [Option<f64>; 4],
        paired: bool,
    ) -> Result<Answer, Error> {
        use verhulst::Simulate;
        let request = self.with_regions(true)?;
        let mut simulate = request.model.simulate().control(&request.control);
        for (name, values) in &request.lists {
            simulate = simulate.each(name, values);
        }
        if paired {
            simulate = simulate.paired();
        }
        simulate = with(with(simulate, until, Simulate::until), every, Simulate::every);
        let result = with(with(simulate, rtol, Simulate::rtol), atol, Simulate::atol).answer()?;
        Ok(request.answer(Outcome::Simulation(result)))
    }

    /// Across all the ranges, with no option set.
    pub fn sweep(&self) -> Result<Sweep, Error> {
        let ((name, low, high), others) = self.first_range("sweep")?;
        let along = self.model.sweep(name, *low, *high).control(&self.control);
        Ok(others.iter().fold(along, |sweep, (name, low, high)| sweep.across(name, *low, *high)))
    }
}
