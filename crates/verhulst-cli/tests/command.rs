//! The binary, run as users run it.

use serde_json::{Value, json};
use std::{
    fs,
    path::Path,
    process::{Command, Output, Stdio},
};

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_verhulst"));
    command
        .current_dir(folder)
        .args(arguments)
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR")
        .env("COLUMNS", "80");
    command
}

fn run(folder: &Path, line: &str) -> Output {
    command(folder, &line.split(' ').collect::<Vec<_>>()).output().unwrap()
}

fn printed(line: &str) -> String {
    let output = run(Path::new("."), line);
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(&printed(&format!("{line} --json"))).unwrap()
}

#[test]
fn the_main_job_answers_in_words_with_a_plot() {
    let text =
        printed("analyze rosenzweig-macarthur").split_whitespace().collect::<Vec<_>>().join(" ");
    for words in [
        "3 equilibria (proved",
        "0.25 0.2625 unstable focus",
        "P can invade",
        "limit cycle with a period of",
        "Time t",
    ] {
        assert!(text.contains(words), "{words} in {text}");
    }
    assert!(!text.contains('\u{1b}'));
}

#[test]
fn thresholds_and_harvests_are_told_as_a_story() {
    for (line, words) in [
        (
            "bifurcate rosenzweig-macarthur b",
            "Below b = 4, P dies out and H settles at an equilibrium. From b = 4 to 6, H and P coexist at an equilibrium. Above b = 6, H and P cycle.",
        ),
        (
            "bifurcate budworm r",
            "as r rises the state jumps at 0.5595, and it jumps back only once r has fallen to 0.384",
        ),
        // Zero is stable for every r, since the slope there is 0.
        (
            "bifurcate x[t+1]=r*x^2*exp(-x) r=2..12 x=2",
            "from some starts the population dies out, but a simulation at r = 11.2",
        ),
        ("bifurcate rosenzweig-macarthur b", "the threshold for an absent species to invade"),
        ("analyze n'=-n^2 n=1", "extinction; globally stable"),
        ("harvest quota-harvest h", "on a cliff"),
        ("harvest effort-harvest a", "A fixed quota of the same size would not"),
    ] {
        let text = printed(line).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn the_blackboard_is_answered_in_its_own_terms() {
    for (words, sentences) in [
        (
            &["derive", "dH/dt = r_H H - aHP; dP/dt = -r_P P + bHP", "--steps"][..],
            &[
                "dH/dt = r_H H − a H P",
                "a saddle",
                "a center",
                "λ² + r_H r_P = 0",
                "±i √(r_H r_P)",
                "period 2 π/√(r_H r_P)",
            ][..],
        ),
        (
            &["analyze", r"N_{t+1} = \frac{aN}{1 + N}", "a=3\u{3000}N=1"],
            &["N[t+1] = a N[t]/(1 + N[t])", "settles at N = 2."],
        ),
        (&["derive", "dn/dt = f(n)"], &["stable if f′(n*) < 0"]),
        (&["derive", "von-bertalanffy", "k=0.1", "--reach", "L_max/2"], &["t = 10 log(2) ≈ 6.931"]),
        (&["derive", "n' = rn(1 - n/K) - H; H = an", "--yield", "H"], &["yield = r K/4"]),
        (&["fit", "yeast", "N_t = rN_{t-1}", "r=1.1"], &["N[t] = r N[t−1]"]),
    ] {
        let output = command(Path::new("."), words).output().unwrap().stdout;
        let text =
            String::from_utf8(output).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
        sentences
            .iter()
            .for_each(|sentence| assert!(text.contains(sentence), "{sentence}: {text}"));
    }
}

#[test]
fn colour_follows_the_environment() {
    let coloured = |variables: &[(&str, &str)]| {
        command(Path::new("."), &["analyze", "logistic"])
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(
        coloured(&[("CLICOLOR_FORCE", "1")])
            && !coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
    );
}

#[test]
fn a_pipe_gets_csv_and_json_keeps_its_shape() {
    assert_eq!(
        printed("simulate geometric r=2 N=1,3 --until 1"),
        "N_0,t,N\n1,0,1\n1,1,2\n3,0,3\n3,1,6\n"
    );
    assert_eq!(
        printed("sweep logistic-map r=2..5 --points 2 --measure final --threads 1"),
        "r,x,stopped\n2,0.5,\n5,,negative\n"
    );
    assert_eq!(
        parsed("simulate logistic-map r=5 x=0.5 --until 9"),
        json!({"format": 1, "warnings": [], "runs": [{"at": {}, "t": [0.0, 1.0], "values": {"x": [0.5, 1.25]},
               "stopped": {"reason": "negative", "t": 2.0, "variable": "x"}}]})
    );
    assert_eq!(
        parsed("analyze logistic-map r=2")["attractor"],
        json!({"kind": "equilibrium", "points": [{"x": 0.5}], "lyapunov": "-inf"})
    );
    assert_eq!(parsed("models")["models"][0]["name"], "geometric");
}

#[test]
fn bad_input_exits_with_2_and_names_the_repair() {
    for (line, repair) in [
        ("analyze logistic k=5", "did you mean `K`"),
        ("analyze logistic r=0,5", "decimals with a point"),
        ("simulate logistic K=1,000", "K=1000"),
        ("simulate logistic r=nan", "not a number"),
        ("simulate logistic r=1 r=2", "set twice"),
        ("simulate logistic r=1..2", "use `sweep`"),
        ("simulate n'=1/rn r=1", "`(r n)`"),
        ("simulate nowhere.pop", "nowhere.pop"),
        ("simulate logistic --until 1e9 --every 1e-3", "limit"),
        ("simulate logistic-map --until 2.5", "whole"),
        ("simulate logistic --rtol 0", "1e-14"),
        ("sweep logistic", "needs a range"),
        ("sweep logistic r K --points 1e5", "limit"),
        ("sweep hutchinson T=-1..1", "delay"),
        ("bifurcate logistic n=0..1", "needs a range"),
        ("bifurcate n'=r-t r=0..1", "change with time"),
        ("harvest logistic r", "yield = a n"),
        ("analyze logistic --period 2", "only for maps"),
        ("analyze logistic --figure cobweb", "phase-line"),
        ("analyze competition --axes N1,N3", "N1 and N2"),
        ("analyze logistic --log --ylim 0..1", "log axis"),
        ("analyze logistic --dpi 1e6", "dpi"),
        ("analyze logistic -o a.docx", ".svg"),
        ("analyze logistic -o missing/a.svg", "folder"),
    ] {
        let output = run(Path::new("."), line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && output.stdout.is_empty() && message.contains(repair),
            "{line}: {message}"
        );
    }
    assert_eq!(run(Path::new("."), "simulate n'=1/(2-n) n=1 --until 5").status.code(), Some(1));
}

#[test]
fn files_are_whole_and_inputs_are_safe() {
    let folder = tempfile::tempdir().unwrap();
    let (here, read) = (folder.path(), |name: &str| fs::read(folder.path().join(name)).unwrap());
    assert!(run(here, "models ricker -o mine.pop").status.success());
    assert_eq!(run(here, "models allee -o mine.pop").status.code(), Some(2));
    assert!(
        run(here, "analyze mine.pop -o a.svg -o a.png -o a.pdf -o a.html -o a.json -o a.csv")
            .status
            .success()
    );
    for (name, start) in [
        ("a.svg", "<svg"),
        ("a.pdf", "%PDF"),
        ("a.html", "<!DOCTYPE"),
        ("a.json", "{"),
        ("a.csv", "\u{feff}panel,role"),
    ] {
        assert!(read(name).starts_with(start.as_bytes()), "{name}");
    }
    let before = read("a.json");
    assert_eq!(run(here, "simulate n'=1/(2-n) n=1 --until 5 -o a.json").status.code(), Some(1));
    fs::write(here.join("model.csv"), "個体数' = 1").unwrap();
    assert_eq!(run(here, "simulate model.csv -o ./model.csv").status.code(), Some(2));
    assert_eq!((read("a.json"), read("model.csv")), (before, "個体数' = 1".into()));
    assert!(run(here, "simulate model.csv -o excel.csv").status.success());
    assert!(read("excel.csv").starts_with("\u{feff}t,個体数\n".as_bytes()));
    assert_eq!(fs::read_dir(here).unwrap().count(), 9);
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    for model in ["# Time unit: \u{1b}[2Jday\nn' = -n", "n' = \u{1b}[2J"] {
        let output = command(Path::new("."), &["analyze", model])
            .env("CLICOLOR_FORCE", "1")
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(text.contains("[2J") && !text.contains("\u{1b}[2J"));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(Path::new("."), &["simulate", "logistic-map", "--until", "1e6"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_stops_a_sweep_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let arguments =
        ["sweep", "ricker", "r", "--measure", "lyapunov", "--until", "1e9", "-o", "a.csv"];
    let mut child = command(folder.path(), &arguments).stderr(Stdio::null()).spawn().unwrap();
    // A third thread means that the handler is in place and the work has begun.
    while fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        std::thread::yield_now();
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        (child.wait().unwrap().code(), fs::read_dir(folder.path()).unwrap().count()),
        (Some(130), 0)
    );
}

#[test]
fn help_has_examples_and_completions_know_the_catalogue() {
    for name in ["analyze", "simulate", "sweep", "bifurcate", "harvest", "models"] {
        assert!(printed(&format!("{name} --help")).contains(&format!("  verhulst {name}")));
    }
    assert!(printed("completions bash").contains("mackey-glass"));
}

#[test]
fn closed_forms_are_set_in_unicode_latex_and_mathml() {
    let text = printed("derive logistic-map --steps");
    for words in ["Take the factor x = 0.", "stable if 1 < r < 3", "3 < r < 1 + √6"] {
        assert!(text.contains(words), "{words} in {text}");
    }
    assert!(printed("derive hutchinson --latex").contains(r"r T < \frac{\pi}{2}"));
    assert!(printed("analyze lotka-volterra").contains("1.2 = r_P/b"));

    let folder = tempfile::tempdir().unwrap();
    assert!(run(folder.path(), "derive n'=r*n*(1-n/K) -o a.html -o scaled.pop").status.success());
    assert!(fs::read_to_string(folder.path().join("a.html")).unwrap().contains("<mfrac>"));
    assert!(
        fs::read_to_string(folder.path().join("scaled.pop")).unwrap().contains("dx/dt = x*(1 - x)")
    );
}

#[test]
fn counts_are_described_and_fitted_into_files() {
    let text = printed("data robins").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        text.contains("0.38 each year, by Lack's") && text.contains("factor of 0.3626"),
        "{text}"
    );

    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let counts = "site,year,<b>n\n=a,1,2\n=a,2,4\n=a,3,8.1\n=b,1,9\n=b,2,3\n=b,3,1\n";
    fs::write(folder.path().join("in.csv"), counts).unwrap();
    let output =
        run(folder.path(), "fit in.csv geometric --by site -o out.csv -o out.svg -o out.html");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(read("out.csv").contains("'=b,geometric,r,estimate,0.33333"), "{}", read("out.csv"));
    assert!(["out.svg", "out.html"].iter().all(|name| !read(name).contains("<b>n")));
    for refused in ["fit in.csv -o in.csv", "fit in.csv geometric -o all.pop", "fit in.csv y=a*x"] {
        assert_eq!(run(folder.path(), refused).status.code(), Some(2), "{refused}");
    }
    assert_eq!(read("in.csv"), counts);

    assert!(run(folder.path(), "fit yeast logistic -o fitted.pop").status.success());
    let rest = String::from_utf8(run(folder.path(), "analyze fitted.pop").stdout).unwrap();
    assert!(rest.contains("settles at n = 663") && rest.contains("hours"), "{rest}");
}

#[test]
fn paired_lists_go_together() {
    let line = "simulate lotka-volterra H=0.2,0.5 P=0.3,0.7 --until 1";
    let starts = |line: &str| -> Value {
        parsed(line)["runs"].as_array().unwrap().iter().map(|run| run["at"].clone()).collect()
    };
    let paired = json!([{"H": 0.2, "P": 0.3}, {"H": 0.5, "P": 0.7}]);
    assert_eq!(starts(&format!("{line} --paired")), paired);
    assert_eq!(starts(line)[1], json!({"H": 0.2, "P": 0.7}));
    let uneven = run(Path::new("."), "simulate lotka-volterra H=1,2 P=1,2,3 --paired");
    assert!(String::from_utf8_lossy(&uneven.stderr).contains("`H` has 2 values and `P` has 3"));
}

#[test]
fn a_model_beside_takes_the_settings_after_it_and_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let text = "y[t+1] = r y; y[0] = 1";
    fs::write(folder.path().join("other.csv"), text).unwrap();
    let line = "simulate geometric r=2 N=1 --until 3 --figure series --beside other.csv r=3 -o";
    assert!(run(folder.path(), &format!("{line} both.csv")).status.success());
    let numbers = fs::read_to_string(folder.path().join("both.csv")).unwrap();
    assert!(numbers.contains("geometric,1,3,8,") && numbers.contains("other,1,3,27,"), "{numbers}");
    assert_eq!(run(folder.path(), &format!("{line} other.csv")).status.code(), Some(2));
    assert_eq!(fs::read_to_string(folder.path().join("other.csv")).unwrap(), text);
}
