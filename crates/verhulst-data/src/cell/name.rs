//! What headers and labels say, in English, Japanese and the larger European languages.

use super::excerpt;
use crate::TimeUnit;
use unicode_normalization::UnicodeNormalization;
use verhulst_base::{
    error::{Error, Result},
    suggest::closest,
};
use verhulst_wording::{Argument, Joint, Message, ToArgument, message};

/// A name without its case, width, spaces and punctuation between words.
pub(crate) fn fold(name: &str) -> String {
    let kept = |c: &char| !c.is_whitespace() && !"_-.:#*".contains(*c);
    name.nfkc().flat_map(char::to_lowercase).filter(kept).collect()
}

/// `Length (mm)` as `Length` and `mm`.
pub(crate) fn split_unit(name: &str) -> (&str, Option<&str>) {
    let split = name
        .strip_suffix([')', ']', '）', '］', '】', '〕'])
        .and_then(|rest| rest.rsplit_once(['(', '[', '（', '［', '【', '〔']));
    split.map_or((name, None), |(name, unit)| (name.trim_end(), Some(unit.trim())))
}

/// The names that match best: as written, then folded, then without their units.
pub fn matches(wanted: &str, names: &[&str]) -> Vec<usize> {
    let folded = fold(wanted);
    let bare = fold(split_unit(wanted).0);
    let tests: [&dyn Fn(&str) -> bool; 5] = [
        &|name| name == wanted,
        &|name| fold(name) == folded,
        &|name| fold(split_unit(name).0) == folded,
        &|name| {
            let split = name.rsplit_once(['_', ' ', '.']);
            split.is_some_and(|(name, unit)| {
                fold(name) == folded && (is_unit(unit) || time_unit(&fold(unit)).is_some())
            })
        },
        &|name| fold(name) == bare,
    ];
    let passing = |test: &&dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&index| test(names[index])).collect()
    };
    tests.iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

pub(crate) fn find(wanted: &str, names: &[&str]) -> Result<usize> {
    match matches(wanted, names)[..] {
        [index] => Ok(index),
        [] => {
            let help = propose(wanted, names, |columns| message!("table-no-column-help", columns));
            Err(Error::input(message!("table-no-column", name = wanted), help))
        }
        ref several => {
            let several: Vec<&str> = several.iter().map(|&index| names[index]).collect();
            let help = message!("table-ambiguous-column-help", columns = list(&several));
            Err(Error::input(message!("table-ambiguous-column", name = wanted), help))
        }
    }
}

/// The nearest name, or else a message that lists the first few.
pub(crate) fn propose(wanted: &str, names: &[&str], listing: fn(Argument) -> Message) -> Message {
    match closest(wanted, &names[..names.len().min(5000)]) {
        Some(name) => message!("common-did-you-mean", name),
        None => listing(list(names)),
    }
}

/// The first few, in quotes.
pub(crate) fn list(names: &[&str]) -> Argument {
    const SHOWN: usize = 12;
    let quoted = |name: &&str| message!("table-listed-name", name = excerpt(name)).to_argument();
    let more = (names.len() > SHOWN).then(|| "…".to_argument());
    Joint::Comma.list(names.iter().take(SHOWN).map(quoted).chain(more))
}

fn among(word: &str, words: &str) -> bool {
    words.contains(word) && words.split(' ').any(|other| other == word)
}

/// `word` is in lower case.
pub(crate) fn time_unit(word: &str) -> Option<TimeUnit> {
    Some(match word {
        "year" | "years" | "yr" | "yrs" | "y" | "jahr" | "jahre" | "année" | "annee" | "año"
        | "ano" | "anno" | "jaar" | "år" | "rok" | "год" | "年" | "年度" | "年次" | "西暦"
        | "暦年" | "年目" | "年後" | "年数" | "歳" | "才" | "年份" | "연도" => {
            TimeUnit::Year
        }
        "month" | "months" | "mo" | "monat" | "mois" | "mes" | "月" | "ヶ月" | "か月" | "カ月"
        | "月齢" => TimeUnit::Month,
        "week" | "weeks" | "wk" | "woche" | "semaine" | "semana" | "週" | "週目" | "週齢"
        | "週間" => TimeUnit::Week,
        "day" | "days" | "d" | "doy" | "dayofyear" | "tag" | "tage" | "jour" | "jours" | "día"
        | "dia" | "días" | "日" | "日目" | "日後" | "日数" | "日齢" => TimeUnit::Day,
        "hour" | "hours" | "h" | "hr" | "hrs" | "stunde" | "stunden" | "heure" | "heures"
        | "hora" | "horas" | "時間" | "時間後" | "時" => TimeUnit::Hour,
        "minute" | "minutes" | "min" | "mins" | "minuten" | "分" | "分後" => TimeUnit::Minute,
        "second" | "seconds" | "sec" | "s" | "秒" => TimeUnit::Second,
        "generation" | "generations" | "gen" | "世代" | "世代数" => TimeUnit::Generation,
        _ => return None,
    })
}

/// What a header says about time, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TimeWord {
    /// A time among other words, or one letter: `survey year`, `h`.
    Hint,
    /// 和暦: a year that restarts with each era.
    EraYear,
    Age,
    Time,
    Date,
}

/// Whether a header names a time, and in what unit.
pub(crate) fn time_word(name: &str) -> Option<(TimeWord, Option<TimeUnit>)> {
    const TIMES: &str = "t time times zeit temps tiempo tempo step season saison \
        時間 時刻 時点 経過時間 时间 漁期 シーズン";
    if name.len() > 80 {
        return None;
    }
    let (bare, bracket) = split_unit(name);
    let bracket = bracket.and_then(|unit| time_unit(&fold(unit)));
    let whole = |word: &str| {
        if among(
            word,
            "date dates datetime timestamp datum stichtag fecha 日付 年月日 年月 日時 調査日",
        ) {
            Some((TimeWord::Date, None))
        } else if among(word, TIMES) {
            Some((TimeWord::Time, None))
        } else if among(word, "age ages alter âge edad 年齢 齢") {
            Some((TimeWord::Age, None))
        } else if word == "和暦" {
            Some((TimeWord::EraYear, Some(TimeUnit::Year)))
        } else {
            // `y`, `s` and `d` name values more often than times, and `min` a minimum.
            let unit = time_unit(word).filter(|_| !among(word, "y s d"))?;
            Some((if among(word, "h min") { TimeWord::Hint } else { TimeWord::Time }, Some(unit)))
        }
    };
    // R and pandas number a repeated name: `time.1`.
    let folded = fold(bare);
    if let Some((word, unit)) = whole(folded.trim_end_matches(|c: char| c.is_ascii_digit())) {
        let numbered = folded.ends_with(|c: char| c.is_ascii_digit());
        return Some((if numbered { TimeWord::Hint } else { word }, bracket.or(unit)));
    }
    let words: Vec<String> = bare.split([' ', '_', '.', '-', '/', ',']).map(fold).collect();
    let unit = bracket.or_else(|| words.iter().rev().find_map(|word| time_unit(word)));
    let first = whole(&words[0]).filter(|(_, unit)| unit.is_none());
    if let Some((word, _)) = first
        && unit.is_some()
        && words.len() <= 3
    {
        return Some((word, unit));
    }
    if words.iter().any(|word| among(word, "per pro par por")) || bare.contains('/') {
        return None;
    }
    let ending = folded.char_indices().skip(1).map(|(at, _)| &folded[at..]);
    let japanese = ending.filter(|end| !end.is_ascii()).find_map(whole);
    let found = words.iter().filter(|word| word.len() > 2).find_map(|word| whole(word));
    found.or(japanese).map(|(_, own)| (TimeWord::Hint, bracket.or(own)))
}

/// Units of what is counted or measured.
pub(crate) fn is_unit(text: &str) -> bool {
    const UNITS: &str = "% ‰ kg g mg t kt mm cm m km ha ml mL L ind ind. cells °C \
        羽 匹 頭 尾 人 個 個体 本 株 トン 千トン 千人 千尾 万人 件 つがい 巣";
    among(text.split('/').next().unwrap_or(text), UNITS)
}

/// Whether a cell in a row of its own could be the unit of its column.
pub(crate) fn could_be_unit(text: &str) -> bool {
    const WORDS: &str =
        "unit units 単位 individuals number thousands millions tonnes tons anzahl yyyy";
    let folded = fold(text);
    split_unit(text).0.is_empty()
        || is_unit(text)
        || text.contains('/')
        || time_unit(&folded).is_some()
        || among(&folded, WORDS)
}

pub(crate) fn is_total(label: &str) -> bool {
    const WORDS: &str = "total totals grandtotal subtotal sum mean average avg median sd se stdev \
        min max minimum maximum overall summe gesamt insgesamt mittelwert moyenne somme totale \
        suma promedio 計 合計 総計 小計 累計 総数 平均 平均値 中央値 標準偏差 最大 最小 最大値 最小値 合计";
    label.len() < 40 && among(&fold(split_unit(label).0), WORDS)
}

/// Numbers under such a header count nothing.
pub(crate) fn is_code(name: &str) -> bool {
    const ENDINGS: [&str; 8] = ["_id", " id", "ID", "_code", " code", " Code", "コード", "番号"];
    name == "#"
        || among(&fold(name), "id unnamed0 code lat lon latitude longitude 緯度 経度")
        || ENDINGS.iter().any(|end| name.ends_with(end))
}

/// Numbers under such a header may only tell rows apart.
pub(crate) fn is_identifier(name: &str) -> bool {
    const WORDS: &str = "no nr index row site plot station transect quadrat replicate rep block \
        tank flask well sample group strain treatment 反復 地点 区画 処理区";
    is_code(name) || among(&fold(name), WORDS)
}

/// Numbers under such a header may be the levels of an experiment.
pub(crate) fn is_treatment(name: &str) -> bool {
    const WORDS: &str = "conc concentration dose temp temperature ph sex area region species \
        cohort stage level 濃度 温度 水温 性別";
    among(&fold(split_unit(name).0), WORDS)
}

/// Whether a series says that it follows the same individuals.
pub(crate) fn is_cohort(name: &str) -> bool {
    let folded = fold(name);
    ["alive", "surviv", "cohort", "生存", "生残", "überleb"]
        .iter()
        .any(|word| folded.contains(word))
}
