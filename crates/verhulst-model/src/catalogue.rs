//! The built-in models: ordinary model files, embedded in the order of a course.

macro_rules! embed {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../catalogue/", $name, ".pop")))),*]
    };
}

pub(crate) const MODELS: &[(&str, &str)] = embed![
    "geometric",
    "survival",
    "dove",
    "discrete-logistic",
    "logistic-map",
    "ricker",
    "allee",
    "hassell",
    "maynard-smith-slatkin",
    "exponential",
    "logistic",
    "migration",
    "quota-harvest",
    "effort-harvest",
    "von-bertalanffy",
    "budworm",
    "hutchinson",
    "mackey-glass",
    "lotka-volterra",
    "logistic-prey",
    "rosenzweig-macarthur",
    "gompertz",
    "theta-logistic",
    "hyperbolic",
    "beverton-holt",
    "nicholson-blowflies",
    "nicholson-bailey",
    "competition",
    "hastings-powell",
    "schaefer",
];

pub fn text(name: &str) -> Option<&'static str> {
    MODELS.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
