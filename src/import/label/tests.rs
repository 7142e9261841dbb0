use super::*;

fn said(lines: &str) -> Said {
    let mut label = Label::default();
    lines.split('|').for_each(|line| label.read(line));
    label.said()
}

/// Each cut as its count and material, then the fold, then a question mark for each line that was not used.
fn summary(lines: &str) -> String {
    let said = said(lines);
    let cuts = said.instructions.iter().map(|cut| {
        let count = match cut.count {
            Count::Bare(count) => count.to_string(),
            Count::Handed(Quantity { as_drawn, mirrored }) => format!("{as_drawn}+{mirrored}"),
        };
        format!("{count} {}", cut.material.as_deref().unwrap_or("-"))
    });
    let fold = said.fold.map(|fold| format!("{fold:?}"));
    cuts.chain(fold).chain(said.unused.iter().map(|_| "?".to_owned())).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn assert_read(cases: &[(&str, &str)]) {
    let wrong: Vec<_> =
        cases.iter().map(|&(text, wanted)| (text, wanted, summary(text))).filter(|it| it.1 != it.2).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn english_instructions_are_read() {
    assert_read(&[
        ("Fabric, Cut 2 on fold", "2 Fabric, Required"),
        ("Lining, Cut 2 or 1 on fold", "2 Lining, Optional"),
        ("Cut 1 on fold or 2 mirrored", "1+0 -, Required"),
        ("CUT 1 PAIR", "1+1 -"),
        ("Cut a pair", "1+1 -"),
        ("Cut 2 (1 pair)", "1+1 -"),
        ("Cut 2 mirrored from main fabric", "1+1 main fabric"),
        ("Cut 2 identical", "2+0 -"),
        ("cut one of interfacing on the fold", "1 interfacing, Required"),
        ("Cut 1 from Poly-cotton 65/35, face up", "1 Poly-cotton 65/35"),
        ("Annotation: cut x3", "3 -"),
        ("2XFABRIC", "2 FABRIC"),
        ("Fabric: cut 2", "2 Fabric"),
        ("Quantity: 2 pairs", "2+2 -"),
        ("Cut 1 on fold, do not add seam allowance", "1 -, Required"),
        ("Cut 2, not on the fold", "2 -"),
        ("Front, cut 2", "2 -"),
        ("Front|Twill, Cut 2", "2 Twill"),
        ("Cut 1 left, 1 right", "1+1 -"),
    ]);
}

#[test]
fn seven_more_languages_are_read() {
    assert_read(&[
        ("2x gegengleich zuschneiden", "1+1 -"),
        ("1 x im Stoffbruch aus Futter", "1 Futter, Required"),
        ("Kragen 2x Oberstoff, 1x Einlage", "2 Oberstoff, 1 Einlage"),
        ("Couper 2 fois en doublure", "2 doublure"),
        ("Dos - à couper 1 fois au pli", "1 -, Required"),
        ("Manga. Cortar: 2", "2 -"),
        ("Cortar: 2 (par: izq + der)", "1+1 -"),
        ("Cortar: 4 (2 tela + 2 entretela)", "2 tela, 2 entretela"),
        ("Cortar 1x na dobra", "1 -, Required"),
        ("Cortar 2 vezes no forro", "2 forro"),
        ("Tagliare 1 paio in fodera", "1+1 fodera"),
        ("Tagliare 1 volta sulla piega", "1 -, Required"),
        ("Спинка 1 дет. со сгибом", "1 -, Required"),
        ("Выкроить 2 детали из подкладки", "2 подкладки"),
        ("面料×2 里料×1", "2 面料, 1 里料"),
        ("后片 裁1片 对折", "1 -, Required"),
        ("袖子 1对", "1+1 -"),
    ]);
}

#[test]
fn every_cut_line_counts_but_a_translation_or_an_echo_does_not() {
    assert_read(&[
        ("Cut 2 fabric|Cut 1 interfacing", "2 fabric, 1 interfacing"),
        ("Cut 2 of fabric and lining", "2 fabric, 2 lining"),
        ("Cut 2 self, 2 lining, 1 fusing", "2 self, 2 lining, 1 fusing"),
        ("Cut 1 from fabric|Cut 1 from fabric", "2+0 fabric"),
        ("Cut 2|Cut 2", "2 -"),
        ("Cut 2 lining / Couper 2 doublure|2x Futter zuschneiden", "2 lining"),
        ("Cut|2 on|fold", "2 -, Required"),
        ("Cut 2 from|wool", "2 wool"),
    ]);
}

#[test]
fn what_is_no_instruction_is_left_and_what_may_be_one_is_kept_for_a_question() {
    assert_read(&[
        ("Cut 5 cm from the edge", ""),
        ("Shortcut 2, fold here", ""),
        ("Size 2XL|2X|20 x 30|Piece 3", ""),
        ("Knip 2 keer", "?"),
        ("Cut the strap 2 or 3 ways", "?"),
        ("Cut 2 fabric|Interfacing", "2 fabric, ?"),
        ("Cut 2|Cut 4", "2 -, ?"),
        ("Cut 2, then baste to lining", "2 -, ?"),
        ("Cut 1 fabric on fold|Cut 2 lining", "1 fabric, 2 lining, Required, ?"),
        ("Piece Name: Yoke cut 2 of silk|Yoke cut 2 of silk", ""),
    ]);
    assert_eq!(said("Strap 2X").possible_counts, ["Strap 2X"]);
}

#[test]
fn a_name_and_a_lone_material_are_found() {
    assert_eq!(said("CF|Grainline|Front|Cut 2").title.as_deref(), Some("Front"));
    assert_eq!(said("Manga. Cortar: 2").title.as_deref(), Some("Manga"));
    assert_eq!(said("ANNOTATION: LINING").material.as_deref(), Some("LINING"));
    assert_eq!(said("Sew to lining").material, None);
}

#[test]
fn materials_with_numbers_are_quantities() {
    assert_read(&[
        ("Self: 2|Lining: 2", "2 Self, 2 Lining"),
        ("Fabric: 2|Lining: 1", "2 Fabric, 1 Lining"),
        ("Piece Name: Yoke|Fabric: 2", ""),
        ("Oberstoff: 2 / Futter: 2", "2 Oberstoff, 2 Futter"),
        ("верх 2, подкладка 2", "2 верх, 2 подкладка"),
        ("面2 里2", "2 面, 2 里"),
        ("面×2 衬×1", "2 面, 1 衬"),
        ("Body x2 lining x1", "2 -, 1 lining"),
        ("里襟 裁1片", "1 -"),
        ("Cut 2|Lining 2", "2 -, ?"),
        ("Cut 2|Interface", "2 -, ?"),
        ("Couper 2 fois|à entoiler", "2 -, ?"),
        ("Cut 2 fabric, 2 interfacing|Fuse", "2 fabric, 2 interfacing"),
    ]);
    assert_eq!(said("Manica|Taglia 2").possible_counts, ["Taglia 2"]);
}

#[test]
fn remarks_on_folds_sizes_and_allowances_are_told_from_their_likes() {
    for text in ["FOLD", "CB fold", "Fold line", "Pli du tissu", "Doblez", "сгиб"] {
        assert!(names_fold(text), "{text}");
    }
    for text in ["Hem fold line", "Fold under 1 cm", "Pli creux", "Do not fold"] {
        assert!(!names_fold(text), "{text}");
    }
    let sizes = ["Size 36", "Gr. 38", "Front, taille XL", "尺码M", "Size 10 x 10 cm", "Size chart"];
    let read = sizes.map(|text| size_in(text).map_or("", |(size, _)| size));
    assert_eq!(read, ["36", "38", "XL", "M", "", ""]);
    for text in ["Seam allowances are NOT included", "Add 1.5 cm seam allowance", "ohne Nahtzugabe", "不含缝份"] {
        assert!(denies_allowance(text), "{text}");
    }
    for text in ["Seam allowance included, do not add more", "Do not add seam allowance", "No allowance on the fold"] {
        assert!(!denies_allowance(text), "{text}");
    }
}
