//! A question is the same whether it is typed or told in words.

use verhulst::{Control, Error, Model, internal::Setting};
use verhulst_question::{
    Command, Input, Opener, Order, Outcome, Question, Reader, Subject, Table, Value, Wordy,
    options::Arity,
};
use verhulst_wording::FrontEnd;

struct Catalogue;

impl Opener for Catalogue {
    fn model(&self, word: &str) -> Result<Model, Error> {
        Model::new(word)
    }

    fn counts(&self, word: &str) -> Result<Reader, Error> {
        Ok(Table::example(word).unwrap())
    }

    fn has_file(&self, _: &str) -> bool {
        false
    }
}

fn read(line: &str) -> Result<Question, Error> {
    Wordy::read(&line.split(' ').map(String::from).collect::<Vec<_>>())?.open(&Catalogue)
}

fn fault(error: Error) -> verhulst::InputError {
    let Error::Input(input) = error else { panic!("{error}") };
    *input
}

#[test]
fn a_question_prints_the_command_that_it_was_read_from() {
    for line in [
        "analyze ricker r=2.5 N=0..300 --period 2 --axes N --xlim=-1..2 --beside logistic K=2",
        "simulate logistic n=1,2 r=3,4 --allow-negative --paired --until 1e-7 --after 1,2",
        "sweep hassell r b=1..9 --points 3x4 --measure period --shard 1/2 --threads 2",
        "derive --steps --reach=-K/2 -- n'=n -x",
        "data yeast --where a=1 --where a=2..3 --by a,b --separator tab --rows 3..20 --size 9x6cm",
        "fit yeast logistic gompertz K=665 r=0..1 --error poisson --seed 18446744073709551615",
    ] {
        assert_eq!(read(line).unwrap().words().join(" "), line);
    }
}

#[test]
fn every_option_of_every_command_survives_its_words() {
    let samples = ["3", "2..3", "1/2", "90x60", "a=3"].map(Value::from);
    for command in Command::ALL {
        for option in Order::new(command).groups().into_iter().flat_map(|group| group.options) {
            let value = match (option.arity, option.choices.last()) {
                (Arity::Run, _) => continue,
                (Arity::Switch, _) => Value::Switch(true),
                (_, Some(choice)) => choice.name.into(),
                _ => samples.iter().find(|value| (option.check)(value).is_ok()).unwrap().clone(),
            };
            let mut order = Order::new(command);
            order.set(option.name, &value).unwrap();
            assert_ne!(order, Order::new(command), "{} sets nothing", option.name);
            let words = Question { order: order.clone(), input: Input::default() }.words();
            assert_eq!(Wordy::read(&words).unwrap().order, order, "{words:?}");
        }
    }
}

#[test]
fn a_typed_question_needs_no_words() {
    let mut order = Order::new(Command::Simulate);
    order.set("until", &Value::Number(3.0)).unwrap();
    let subject = Subject {
        word: String::new(),
        model: Model::parse("N[t+1] = r N; N[0] = 1").unwrap(),
        settings: vec![("r".into(), Setting::List(vec![2.0, 3.0]))],
    };
    let input = Input { models: vec![subject], ..Input::default() };
    let answer = Question::new(order, input).unwrap().answer(&Control::new()).unwrap();
    let Outcome::Simulation(result) = answer.outcome else { panic!() };
    assert_eq!(result.runs[1].values("N").unwrap(), [1.0, 3.0, 9.0, 27.0]);
}

#[test]
fn each_front_end_words_a_repair_in_its_own_terms() {
    let refused = fault(Order::new(Command::Sweep).set("shard", &Value::Number(3.0)).unwrap_err());
    assert_eq!(refused.fault.code(), "question-bad-value");
    assert!(refused.message.contains("`--shard`") && refused.help.unwrap().contains("3/8"));
    assert!(refused.fault.worded_for(FrontEnd::Python).contains("`shard`"));
    assert!(refused.advice.worded_for(FrontEnd::Python).contains("(3, 8)"));
}

#[test]
fn what_cannot_go_together_is_refused() {
    for (line, code) in [
        ("simulate ricker --after 1 --curve N", "question-conflict"),
        ("simulate ricker --after 1 --figure cobweb", "question-other-figure"),
        ("simulate ricker --beside r=1", "question-nothing-beside"),
        ("simulate ricker --untl 3", "question-unknown-option"),
        ("simulate ricker --until", "question-no-value"),
        ("simulate ricker --until 1 --until 2", "question-given-twice"),
        ("simulate ricker -log", "question-unknown-option"),
        ("data yeast logistic", "question-stray-word"),
        ("serve", "question-unknown-command"),
    ] {
        assert_eq!(fault(read(line).unwrap_err()).fault.code(), code, "{line}");
    }
}
