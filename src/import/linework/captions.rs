//! What a text says of the scale.

use crate::import::label::lengths_mm;

const LONGEST_CAPTION: usize = 200;
/// Russian text has its own letter.
const TIMES: [char; 6] = ['x', 'X', '×', '*', 'х', 'Х'];
const OF_A_TEST_LINE: &str = "this line must|this line should|this line measures|test line|scale line|scale bar|\
    check line|control line|calibration line|diese linie muss|diese linie soll|testlinie|kontrolllinie|kontrollstrecke|\
    cette ligne doit|ligne de contrôle|ligne test|esta línea debe|línea de prueba|línea de control|esta linha deve|\
    linha de teste|questa linea deve|linea di prova|linea di controllo|эта линия должна|контрольный отрезок|\
    тестовая линия|测试线";
const OF_A_SCALE: &str = "scale|maßstab|massstab|échelle|echelle|escala|scala|масштаб|比例";

/// The long and the short side in a text like "10 x 5 cm" or `2" x 2"`, in millimetres.
pub(super) fn sides_mm(text: &str) -> Option<[f64; 2]> {
    let sides = |(at, sign): (usize, &str)| {
        let (left, right) = (&text[..at], text[at + sign.len()..].trim_start());
        let second = *lengths_mm(right).first()?;
        let unit = second / leading_number(right)?;
        let to_number = left.trim_end_matches(|c: char| !c.is_ascii_digit());
        let measure = &left[to_number.trim_end_matches(is_of_number).len()..];
        let first = lengths_mm(measure).first().copied().or(leading_number(measure).map(|number| number * unit))?;
        is_only_measures(measure).then_some([first.max(second), first.min(second)])
    };
    (text.len() <= LONGEST_CAPTION).then(|| text.match_indices(TIMES).find_map(sides))?
}

/// It has no words but units.
pub(super) fn is_only_measures(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic()).map(|word| word.trim_matches(TIMES));
    words.all(|word| word.is_empty() || !lengths_mm(&format!("1 {word}")).is_empty())
}

pub(in crate::import) fn names_a_test_line(text: &str) -> bool {
    let text = text.to_lowercase();
    text.len() <= LONGEST_CAPTION && OF_A_TEST_LINE.split('|').any(|phrase| text.contains(phrase))
}

/// The 2 of "Scale 1:2".
pub(super) fn reduction(text: &str) -> Option<f64> {
    let text = text.to_lowercase();
    let (_, rest) = OF_A_SCALE.split('|').find_map(|word| text.split_once(word))?;
    let ratio = rest.trim_start_matches([' ', ':', '：', '=']).strip_prefix('1')?;
    leading_number(ratio.trim_start().strip_prefix([':', '：', '/'])?.trim_start())
}

fn leading_number(text: &str) -> Option<f64> {
    let digits = text.split(|c| !is_of_number(c)).next()?.trim_end_matches(['.', ',']);
    digits.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}

fn is_of_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.' || c == ','
}
