//! A model's own text with the sliders' values written in.

use crate::number::exact;
use verhulst::{Model, internal::rewrite};

/// As on the command line, a variable's value is its start and leaves its history alone.
pub(super) fn with_values(model: &Model, values: &[(String, f64)]) -> String {
    rewrite(model, values.iter().map(|(name, value)| (name.clone(), exact(*value))), |_| false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_replace_their_own_and_nothing_else() {
        let text = "input a, b\nn' = r n - a - b + c\nr = log(2) in 0..4 # 増加率";
        let values = [("r", 1.5), ("a", 2.0), ("b", -3.0), ("c", 1e-9), ("n", 7.0)];
        let values = values.map(|(name, value)| (name.to_owned(), value));
        let written = with_values(&Model::parse(text).unwrap(), &values);
        assert!(written.contains("r = 1.5 in 0..4 # 増加率\n"), "{written}");
        let model = Model::parse(&written).unwrap();
        for parameter in model.parameters() {
            assert!(values.contains(&(parameter.name, parameter.value.unwrap())));
        }
        assert_eq!(verhulst::internal::Portrait::new(&model).unwrap().start(), [7.0]);
    }
}
