//! The rules by which a name is a product, a function, or one name that may have been meant otherwise.

use super::{
    ProductFinder, Reason, UndefinedName, arguments,
    lexicon::{Cutting, Ending, NameRole, NewLetters},
    occurrence::Occurrence,
};
use crate::greek;

impl<'a> ProductFinder<'a> {
    fn ending(&self, undefined: &UndefinedName) -> Ending {
        let always = |test: &dyn Fn(&Occurrence) -> bool| undefined.occurrences.iter().all(test);
        Ending {
            is_applied: always(&|occurrence| occurrence.is_applied),
            is_a_function: self.is_a_function(undefined),
            is_raised: always(&|occurrence| occurrence.is_raised),
            operand_varies: always(&|occurrence| self.operand_varies(occurrence)),
        }
    }

    /// Whether each piece has a meaning in every statement that uses the name.
    fn is_in_scope(&self, undefined: &UndefinedName, way: &Cutting) -> bool {
        undefined.occurrences.iter().all(|occurrence| {
            let split = &self.splits[occurrence.statement];
            way.pieces.iter().all(|&piece| {
                let is_own = arguments(split).iter().any(|own| own == piece);
                let is_circular = piece == split.name && !self.variables.contains(piece);
                is_own || !(self.arguments.contains(piece) || is_circular)
            })
        })
    }

    /// The ways with the fewest new letters in which the name spells a product that varies.
    fn spellings(&self, undefined: &UndefinedName<'a>, new: NewLetters) -> Vec<Cutting<'a>> {
        let name = undefined.name;
        let is_a_step = name.starts_with('Δ') || (self.discrete && name == "dt");
        if is_a_step {
            return Vec::new();
        }
        let is_an_extreme = name.ends_with("max") || name.ends_with("min");
        let mut ways = self.lexicon.cuttings(name, self.ending(undefined), new);
        ways.retain(|way| {
            let is_half_saturation = |occurrence: &Occurrence| {
                occurrence
                    .added_to
                    .iter()
                    .any(|term| self.lexicon.varies(term) && way.pieces.contains(term))
            };
            // `beta_hS` may be cut after its letter, but `beta` never within it.
            way.varies
                && (!greek::is_spelled_out(name) || greek::is_spelled_out(way.pieces[0]))
                && self.is_in_scope(undefined, way)
                && !(is_an_extreme && way.new_letters > 0)
                && !undefined.occurrences.iter().any(is_half_saturation)
        });
        let fewest = ways.first().map_or(0, |way| way.new_letters);
        ways.retain(|way| way.new_letters == fewest);
        ways
    }

    /// Those spellings that have no other likely reading.
    pub(super) fn products(
        &self,
        undefined: &UndefinedName<'a>,
        new: NewLetters,
    ) -> Vec<Cutting<'a>> {
        if undefined.occurrences.iter().any(|occurrence| occurrence.is_ambiguous) {
            return Vec::new();
        }
        let mut ways = self.spellings(undefined, new);
        // Only a value for each piece outweighs that `aH H` looks like one name and its variable.
        ways.retain(|way| {
            let has_a_symbol =
                way.pieces.iter().any(|p| self.lexicon.role(p) == Some(NameRole::Symbol));
            !(self.lost_a_subscript(way) || (has_a_symbol && self.is_beside(undefined, way)))
        });
        ways
    }

    fn lost_a_subscript(&self, way: &Cutting) -> bool {
        self.discrete && matches!(way.pieces[..], [.., name, "t"] if self.variables.contains(name))
    }

    fn is_beside(&self, undefined: &UndefinedName, way: &Cutting) -> bool {
        let is_own = |name: &&str| self.lexicon.varies(name) && way.pieces.contains(name);
        // No programmer's name has a time on it.
        let plain = undefined
            .occurrences
            .iter()
            .filter(|occurrence| !occurrence.is_timed && !undefined.name.ends_with("_t"));
        plain.flat_map(|occurrence| &occurrence.beside).any(is_own)
    }

    pub(super) fn stands_beside_its_variable(&self, undefined: &UndefinedName<'a>) -> bool {
        let is_doubtful = |way: &Cutting| way.new_letters > 0 || undefined.has_value;
        let ways = self.spellings(undefined, NewLetters::First);
        ways.iter().any(|way| is_doubtful(way) && self.is_beside(undefined, way))
    }

    fn operand_varies(&self, occurrence: &Occurrence) -> bool {
        let varies =
            |name: &&str| name.char_indices().any(|(at, _)| self.lexicon.varies(&name[at..]));
        occurrence.operand.iter().any(varies)
    }

    /// Whether a bracket always follows, and somewhere one that no product would need: `r(N)`, or
    /// after the usual names of functions `f(N/K)`.
    pub(super) fn is_a_function(&self, undefined: &UndefinedName) -> bool {
        let is_usual = undefined.name.ends_with(['f', 'g', 'F', 'G']);
        let is_needless = |occurrence: &Occurrence| {
            let sole = occurrence.sole_argument.and_then(|name| self.lexicon.role(name));
            sole == Some(NameRole::Varying)
                || (is_usual
                    && !occurrence.operand_is_a_sum
                    && !occurrence.is_timed
                    && self.operand_varies(occurrence))
        };
        undefined.occurrences.iter().all(|occurrence| occurrence.is_applied)
            && undefined.occurrences.iter().any(is_needless)
    }

    /// A way to cut the name into pieces none of which varies.
    fn constant_product(&self, undefined: &UndefinedName<'a>) -> Option<Cutting<'a>> {
        // In `pa^m` it matters which letter has the power.
        let is_raised =
            !self.spells_out_products && undefined.occurrences.iter().all(|each| each.is_raised);
        let new = if is_raised { NewLetters::First } else { NewLetters::None };
        let ways = self.lexicon.cuttings(undefined.name, Ending::default(), new);
        ways.into_iter().find(|way| !way.varies && !greek::is_spelled_out(undefined.name))
    }

    /// The product that a name which stays whole may have been meant as.
    pub(super) fn doubt(&self, undefined: &UndefinedName<'a>) -> Option<(Cutting<'a>, Reason)> {
        let is_a_word = undefined.name.len() > 3 && undefined.name.chars().all(char::is_lowercase);
        let ending = self.ending(undefined);
        let goes_on = ending.operand_varies && !ending.is_applied;
        let is_likely = |way: &Cutting| {
            let ends_well =
                goes_on || way.pieces.last().is_some_and(|last| self.lexicon.varies(last));
            let is_guessed = way.new_letters == 2 || way.pieces.last() == Some(&"t");
            way.new_letters == 0 || (ends_well && !(is_guessed && is_a_word))
        };
        let likely = self.spellings(undefined, NewLetters::Few).into_iter().find(is_likely);
        let way = likely.or_else(|| self.constant_product(undefined))?;
        let ambiguous =
            undefined.occurrences.iter().find(|occurrence| occurrence.is_ambiguous && way.varies);
        let reason = match ambiguous {
            _ if self.is_beside(undefined, &way) => return None,
            Some(_) if self.spells_out_products && way.new_letters > 0 => return None,
            _ if self.lost_a_subscript(&way) => Reason::LostSubscript,
            Some(occurrence) if occurrence.is_exponent => Reason::Exponent,
            Some(_) => Reason::Divisor,
            None => Reason::TooLittleKnown,
        };
        Some((way, reason))
    }
}
