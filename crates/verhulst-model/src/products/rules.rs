//! The rules by which a name is a product, a function, or one name that may have been meant otherwise.

use super::{
    Open, Reader, Reason, arguments,
    lexicon::{Cutting, Ending, NewLetters, Role},
    place::Place,
};
use crate::greek;

impl<'a> Reader<'a> {
    fn ending(&self, open: &Open) -> Ending {
        let always = |test: &dyn Fn(&Place) -> bool| open.places.iter().all(test);
        Ending {
            is_applied: always(&|place| place.is_applied),
            is_a_function: self.is_a_function(open),
            is_raised: always(&|place| place.is_raised),
            operand_varies: always(&|place| self.operand_varies(place)),
        }
    }

    /// Whether each piece has a meaning in every statement that uses the name.
    fn is_in_scope(&self, open: &Open, way: &Cutting) -> bool {
        open.places.iter().all(|place| {
            let split = &self.splits[place.statement];
            way.pieces.iter().all(|&piece| {
                let is_own = arguments(split).iter().any(|own| own == piece);
                let is_circular = piece == split.name && !self.variables.contains(piece);
                is_own || !(self.arguments.contains(piece) || is_circular)
            })
        })
    }

    /// The ways with the fewest new letters in which the name spells a product that varies.
    fn spellings(&self, open: &Open<'a>, new: NewLetters) -> Vec<Cutting<'a>> {
        let name = open.name;
        let is_a_step = name.starts_with('Δ') || (self.discrete && name == "dt");
        if is_a_step {
            return Vec::new();
        }
        let is_an_extreme = name.ends_with("max") || name.ends_with("min");
        let mut ways = self.lexicon.cuttings(name, self.ending(open), new);
        ways.retain(|way| {
            let is_half_saturation = |place: &Place| {
                place
                    .added_to
                    .iter()
                    .any(|term| self.lexicon.varies(term) && way.pieces.contains(term))
            };
            // `beta_hS` may be cut after its letter, but `beta` never within it.
            way.varies
                && (!greek::is_spelled_out(name) || greek::is_spelled_out(way.pieces[0]))
                && self.is_in_scope(open, way)
                && !(is_an_extreme && way.new_letters > 0)
                && !open.places.iter().any(is_half_saturation)
        });
        let fewest = ways.first().map_or(0, |way| way.new_letters);
        ways.retain(|way| way.new_letters == fewest);
        ways
    }

    /// Those spellings that have no other likely reading.
    pub(super) fn products(&self, open: &Open<'a>, new: NewLetters) -> Vec<Cutting<'a>> {
        if open.places.iter().any(|place| place.is_ambiguous) {
            return Vec::new();
        }
        let mut ways = self.spellings(open, new);
        // Only a value for each piece outweighs that `aH H` looks like one name and its variable.
        ways.retain(|way| {
            let has_a_symbol =
                way.pieces.iter().any(|p| self.lexicon.role(p) == Some(Role::Symbol));
            !(self.lost_a_subscript(way) || (has_a_symbol && self.is_beside(open, way)))
        });
        ways
    }

    fn lost_a_subscript(&self, way: &Cutting) -> bool {
        self.discrete && matches!(way.pieces[..], [.., name, "t"] if self.variables.contains(name))
    }

    fn is_beside(&self, open: &Open, way: &Cutting) -> bool {
        let is_own = |name: &&str| self.lexicon.varies(name) && way.pieces.contains(name);
        // No programmer's name has a time on it.
        let plain =
            open.places.iter().filter(|place| !place.is_timed && !open.name.ends_with("_t"));
        plain.flat_map(|place| &place.beside).any(is_own)
    }

    pub(super) fn stands_beside_its_variable(&self, open: &Open<'a>) -> bool {
        let is_doubtful = |way: &Cutting| way.new_letters > 0 || open.has_value;
        let ways = self.spellings(open, NewLetters::First);
        ways.iter().any(|way| is_doubtful(way) && self.is_beside(open, way))
    }

    fn operand_varies(&self, place: &Place) -> bool {
        let varies =
            |name: &&str| name.char_indices().any(|(at, _)| self.lexicon.varies(&name[at..]));
        place.operand.iter().any(varies)
    }

    /// Whether a bracket always follows, and somewhere one that no product would need: `r(N)`, or
    /// after the usual names of functions `f(N/K)`.
    pub(super) fn is_a_function(&self, open: &Open) -> bool {
        let is_usual = open.name.ends_with(['f', 'g', 'F', 'G']);
        let is_needless = |place: &Place| {
            let sole = place.sole_argument.and_then(|name| self.lexicon.role(name));
            sole == Some(Role::Varying)
                || (is_usual
                    && !place.operand_is_a_sum
                    && !place.is_timed
                    && self.operand_varies(place))
        };
        open.places.iter().all(|place| place.is_applied) && open.places.iter().any(is_needless)
    }

    /// The product that a name which stays whole may have been meant as.
    pub(super) fn doubt(&self, open: &Open<'a>) -> Option<(Cutting<'a>, Reason)> {
        let is_a_word = open.name.len() > 3 && open.name.chars().all(char::is_lowercase);
        let ending = self.ending(open);
        let goes_on = ending.operand_varies && !ending.is_applied;
        let is_likely = |way: &Cutting| {
            let ends_well =
                goes_on || way.pieces.last().is_some_and(|last| self.lexicon.varies(last));
            let is_guessed = way.new_letters == 2 || way.pieces.last() == Some(&"t");
            way.new_letters == 0 || (ends_well && !(is_guessed && is_a_word))
        };
        let way =
            self.spellings(open, NewLetters::Few).into_iter().find(is_likely).or_else(|| {
                // In `pa^m` it matters which letter has the power.
                let is_raised =
                    !self.spells_out_products && open.places.iter().all(|p| p.is_raised);
                let new = if is_raised { NewLetters::First } else { NewLetters::None };
                let ways = self.lexicon.cuttings(open.name, Ending::default(), new);
                ways.into_iter().find(|way| !way.varies && !greek::is_spelled_out(open.name))
            })?;
        let ambiguous = open.places.iter().find(|place| place.is_ambiguous && way.varies);
        let reason = match ambiguous {
            _ if self.is_beside(open, &way) => return None,
            Some(_) if self.spells_out_products && way.new_letters > 0 => return None,
            _ if self.lost_a_subscript(&way) => Reason::LostSubscript,
            Some(place) if place.is_exponent => Reason::Exponent,
            Some(_) => Reason::Divisor,
            None => Reason::TooLittleKnown,
        };
        Some((way, reason))
    }
}
