//! What the words that head a row or a column stand for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Total,
    Colour,
    Size,
    Quantity,
    Style,
    /// A price, a date, a remark: nothing that is cut.
    Other,
}

/// The first that has one of a cell's words decides.
const WORDS: [(Heading, &str); 6] = [
    (
        Heading::Other,
        "price preis prix precio prezzo preço prijs fiyat cena цена 单价 cost value wert betrag date datum fecha data \
         delivery note notes remark remarks comment comments bemerkung sku ean barcode ratio % $ € £",
    ),
    (
        Heading::Total,
        "total totals ttl tot subtotal sum summe gesamt zwischensumme totale totaal toplam suma razem итого всего 合计 总计 合計 σ ∑",
    ),
    (
        Heading::Colour,
        "colour colours color colors colourway colorway col shade farbe farben farbcode couleur coloris colore cor \
         kleur renk kolor цвет 颜色 色",
    ),
    (
        Heading::Size,
        "size sizes sz größe grösse groesse größen gr taille talla taglia tamanho maat beden rozmiar размер 尺码 サイズ",
    ),
    (
        Heading::Quantity,
        "quantity qty pcs pieces units count amount garments ordered demand menge anzahl stück stk quantité qté \
         cantidad quantità quantidade aantal adet ilość количество 数量",
    ),
    (Heading::Style, "style model article item product artikel modell modèle modelo modello артикул модель 款号"),
];
/// These head a column only on their own, since they also stand in the names of colours and in titles.
const WHOLE_CELLS: [&str; 8] = ["#", "no", "no.", "nr", "nr.", "pos", "po", "line"];
/// A longer text is a title or a remark.
const MOST_WORDS: usize = 3;

pub(super) fn heading(text: &str) -> Option<Heading> {
    let text = text.to_lowercase();
    if WHOLE_CELLS.contains(&text.as_str()) {
        return Some(Heading::Other);
    }
    let words: Vec<&str> = text.split(|it| " /\\-_.:()".contains(it)).filter(|word| !word.is_empty()).collect();
    let has_one_of = |known: &str| known.split(' ').any(|known| words.contains(&known));
    WORDS.iter().find(|(_, known)| words.len() <= MOST_WORDS && has_one_of(known)).map(|(heading, _)| *heading)
}

/// As [`heading`], where the text may as well be a colour's name, such as "Colour 2" or "Total Eclipse": every word of it
/// must be known.
pub(super) fn heading_or_name(text: &str) -> Option<Heading> {
    let is_known = |word: &str| heading(word).is_some() || ["grand", "per", "all", "unit"].contains(&word);
    let text = text.to_lowercase();
    heading(&text).filter(|_| text.split([' ', '/']).filter(|word| !word.is_empty()).all(is_known))
}
