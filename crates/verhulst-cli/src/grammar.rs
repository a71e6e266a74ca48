//! The commands that give an answer, with their help. The explorer and Python ask these and no others.

use crate::{
    counts::Source,
    extras::Extras,
    fitting::Fitting,
    look::Look,
    options::{Output, number},
    request::Subject,
    sweeping::Sweeping,
};
use clap::{Parser, Subcommand};

/// The command line, less the commands that ask no question.
#[derive(Parser)]
#[command(name = "verhulst", no_binary_name = true)]
pub struct Words {
    #[command(subcommand)]
    pub question: Question,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Subcommand)]
pub enum Question {
    /// Every equilibrium, its stability, and what the population does in the long run
    #[command(
        alias = "analyse",
        after_help = "Examples:
  verhulst analyze rosenzweig-macarthur b=7
  verhulst analyze logistic-map r=4 --period 5
  verhulst analyze 'dx/dt = x - x^3' x=-2..2      a variable's range is the region searched
  verhulst analyze model.pop -o report.html -o phase.pdf
  verhulst analyze ricker r=1 --figure per-capita --beside discrete-logistic r=2.7 K=160
  verhulst analyze lotka-volterra --figure conserved -o bowl.svg"
    )]
    Analyze {
        #[command(flatten)]
        subject: Subject,
        /// List every cycle of a map with this period
        #[arg(long, value_name = "N")]
        period: Option<usize>,
        #[command(flatten)]
        look: Look,
        #[command(flatten)]
        extras: Extras,
    },
    /// Time series, one run for each listed value
    #[command(after_help = "Examples:
  verhulst simulate logistic n=0.1,5,12
  verhulst simulate 'N[t+1] = r N' r=1.5 N=1 --until 20 --log
  verhulst simulate lotka-volterra --until 30 --every 0.1 > series.csv
  verhulst simulate lotka-volterra H=0.2,0.5 P=0.3,0.5 --paired --figure phase-plane -o orbits.svg
  verhulst simulate rosenzweig-macarthur c=1,3,9 --curve 'a H/(1 + c H)' -o response.svg
  verhulst simulate logistic-map r=3.9 --after 1,5,10,15 -o panels.svg
  verhulst simulate ricker r=1,2,3 --figure cobweb --hide staircase -o curves.svg")]
    Simulate {
        #[command(flatten)]
        subject: Subject,
        /// Take the lists together, not in every combination: H=1,2 P=3,4 is two runs
        #[arg(long)]
        paired: bool,
        /// When to stop [default: once the population has settled or swung several times]
        #[arg(long, value_name = "TIME", value_parser = number, allow_negative_numbers = true)]
        until: Option<f64>,
        /// The time between rows. It does not affect the accuracy
        #[arg(long, value_name = "TIME", value_parser = number, allow_negative_numbers = true)]
        every: Option<f64>,
        /// The relative error allowed in each step [default: 1e-9]
        #[arg(long, value_parser = number, allow_negative_numbers = true)]
        rtol: Option<f64>,
        /// An absolute error to allow besides [default: 0]
        #[arg(long, value_parser = number, allow_negative_numbers = true)]
        atol: Option<f64>,
        #[command(flatten)]
        look: Look,
        #[command(flatten)]
        extras: Extras,
    },
    /// One measure over one or two ranges of parameters, delays or initial values
    #[command(after_help = "Examples:
  verhulst sweep logistic-map r=2.5..4 -o orbits.png
  verhulst sweep ricker r --measure lyapunov            a name alone takes its range from the model
  verhulst sweep hassell r=1..100 b=1..10 --points 300x200 --measure period
  verhulst sweep allee N=0..3 --measure final
  verhulst sweep hassell r=1..100 b=1..10 --points 3000 --shard 7/100 -o part-7.csv")]
    Sweep {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        sweeping: Sweeping,
        #[command(flatten)]
        look: Look,
    },
    /// Every branch and every threshold along one range, or curves of thresholds across two
    #[command(after_help = "Examples:
  verhulst bifurcate rosenzweig-macarthur b=3.5..9
  verhulst bifurcate budworm r=0.1..1 K=2..20 -o cusp.pdf
  verhulst bifurcate logistic-map r=3.8..3.86 --period 3
  verhulst bifurcate 'dx/dt = p x - x^3' p=-1..1 x=-2..2    a variable's range is the region searched")]
    Bifurcate {
        #[command(flatten)]
        subject: Subject,
        /// Also follow a map's cycles of this period, wherever they begin
        #[arg(long, value_name = "N")]
        period: Option<usize>,
        #[command(flatten)]
        look: Look,
    },
    /// The largest sustainable yield along the range of a control, and how safe it is
    #[command(after_help = "Examples:
  verhulst harvest quota-harvest h=0..4
  verhulst harvest effort-harvest a -o yield.svg
  verhulst harvest 'N[t+1] = (1-u)N exp(1.5(1 - (1-u)N/1000)); yield = u N' u=0..0.95
  verhulst harvest 'dn/dt = r(1 - n/K)n - H; H = an' r=2 K=10 a=0..3 --yield H")]
    Harvest {
        #[command(flatten)]
        subject: Subject,
        /// The named quantity that is harvested [default: the one called `yield`]
        #[arg(long = "yield", value_name = "NAME")]
        harvested: Option<String>,
        #[command(flatten)]
        look: Look,
    },
    /// Closed forms: equilibria, stability, solutions, conserved quantities, scaling and best yield
    #[command(after_help = "Examples:
  verhulst derive logistic-map --steps
  verhulst derive 'dH/dt = r_H H - aHP; dP/dt = -r_P P + bHP'
  verhulst derive von-bertalanffy --reach L_max/2
  verhulst derive 'dn/dt = r(1 - n/K)n - q E n; yield = q E n' --control E
  verhulst derive hassell b=1                       a parameter that is given a value keeps it
  verhulst derive budworm -o scaled.pop -o working.tex")]
    Derive {
        #[command(flatten)]
        subject: Subject,
        /// Show the working, line by line
        #[arg(long)]
        steps: bool,
        /// Write LaTeX on standard output
        #[arg(long, conflicts_with = "json")]
        latex: bool,
        /// The parameter by which the best yield is sought [default: the one in `yield`]
        #[arg(long, value_name = "NAME")]
        control: Option<String>,
        /// The named quantity that is harvested [default: the one called `yield`]
        #[arg(long = "yield", value_name = "NAME")]
        harvested: Option<String>,
        /// Find when the solution from the model's start reaches this level, such as 50 or K/2
        #[arg(long, value_name = "LEVEL", allow_hyphen_values = true)]
        reach: Option<String>,
        #[command(flatten)]
        look: Look,
    },
    /// How a file of counts was read, and how each series grows or cycles
    #[command(after_help = "Examples:
  verhulst data pheasants --log
  verhulst data hare-lynx --figure phase-plane -o loop.svg
  verhulst data census.xlsx --sheet 2 --where species=deer --by site")]
    Data {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        look: Look,
    },
    /// Estimates with their intervals, from a file of counts and no starting values
    #[command(after_help = "Examples:
  verhulst fit yeast                                the usual growth models, ranked
  verhulst fit yeast logistic K=665 -o fitted.pop
  verhulst fit hare-lynx lotka-volterra --column H=hare --column P=lynx --error lognormal
  verhulst fit stock.csv schaefer --error lognormal --until 2040 catch=20
  verhulst fit fish.xlsx 'length(age) = L (1 - exp(-k (age - t0)))' --by sex -o growth.csv")]
    Fit {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        fitting: Fitting,
        #[command(flatten)]
        look: Look,
    },
}
