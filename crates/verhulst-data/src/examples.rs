//! Historical counts that ship with the library. Each file's first line is its credit.

const EXAMPLES: [(&str, &str); 9] = [
    ("blowflies", include_str!("../counts/blowflies.csv")),
    ("hare-lynx", include_str!("../counts/hare-lynx.csv")),
    ("hare-lynx-1845", include_str!("../counts/hare-lynx-1845.csv")),
    ("paramecium", include_str!("../counts/paramecium.csv")),
    ("paramecium-competition", include_str!("../counts/paramecium-competition.csv")),
    ("pheasants", include_str!("../counts/pheasants.csv")),
    ("robins", include_str!("../counts/robins.csv")),
    ("world-population", include_str!("../counts/world-population.csv")),
    ("yeast", include_str!("../counts/yeast.csv")),
];

/// Each example's name, credit and table.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    EXAMPLES.into_iter().map(|(name, text)| {
        let (credit, table) = text.split_once('\n').unwrap_or_default();
        (name, credit.trim_start_matches('#').trim(), table)
    })
}
