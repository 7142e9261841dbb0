use super::*;
use crate::import::tests::archives::zipped;
use crate::model::ImportOptions;

const NAVY_AND_RED: &str = "navy S=40 M=90 L=80; red S=20 M=45 L=40";

fn project_in(sizes: &[&str]) -> Project {
    let piece = |size| format!(r#"{{"name": "a", "size": "{size}", "points": [[0, 0], [90, 0], [0, 90]]}}"#);
    let job = format!(r#"{{"units": "mm", "pieces": [{}]}}"#, Vec::from_iter(sizes.iter().map(piece)).join(","));
    Project::of(vec![json::read(job.as_bytes(), &ImportOptions::default()).unwrap().reading]).unwrap()
}

fn in_words(order: &ReadOrder) -> String {
    let line = |line: &OrderLine| format!(" {}={}", line.size.as_deref().unwrap_or("any"), line.garments);
    let colour = |it: &Colourway| it.name.clone() + &it.garments.lines.iter().map(line).collect::<String>();
    Vec::from_iter(order.colours.iter().map(colour)).join("; ")
}

fn read(bytes: impl AsRef<[u8]>) -> Result<ReadOrder, Error> {
    read_bytes(bytes.as_ref(), &project_in(&["S", "M", "L"]))
}

#[test]
fn an_order_is_read_however_it_is_laid_out() {
    for text in [
        "Colour,S,M,L\nnavy,40,90,80\nred,20,45,40",
        ",s,m,l\r\nnavy,40,90,80\r\n\r\nred,20,45,40\r\n",
        "Order 17, spring\n\nFarbe;S;M;L;Summe\nnavy;40;90;80;210\nred;20,0;45;40;105\nSumme;60;135;120;315",
        "Order no;4711\nSize;navy;red;Total\nS;40;20;60\nM;90;45;135\nL;80;40;120\nTotal;210;105;315",
        "\tnavy\tred\nS\t40\t20\nM\t90\t45\nL\t80\t40\n",
        "sep=|\nPos|Colour|Size S|Size M|Size L|XL|Price|Total\n1|navy|40|90|80|-|9.50|1995\n2|red|20|45|40|0|9.50|997.5",
        "navy,S,40\nnavy,M,90\nnavy,L,80\nred,S,20\nred,M,45\nred,L,40",
        "Spring\nQty,Size,Price,Color\n40,S,9,navy\n90,M,9,\n80,L,9,\n20,S,9,red\n45,M,9,red\n40,L,9,RED\n315,Total",
        "Style,Colour,Size,Quantity\nA1,navy,S,40\n,,M,90\n,,L,80\n,navy Total,,210\n,red,S,20\n,,M,45\n,,L,40",
        "Colour,S,M,L\nnavy,40,90,80\nred,20,45,40\nOrder qty,60,135,120",
        "S,M,L,Colour\n40,90,80,navy\n20,45,40,red",
        ",S,M,L,\nnavy,40,90,80,210\nred,20,45,40,105\n,60,135,120,315",
        "colour S M L\nnavy   40 90 80\nred    20 45 40",
        r#"{"sizes": ["s", "M", "L"], "demand": {"navy": [40, 90, 80], "red": [20, 45, 40]}}"#,
    ] {
        let order = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((in_words(&order).as_str(), order.warnings.len()), (NAVY_AND_RED, 0), "{text}");
    }
    for text in ["S,M\n40,90", "Size,Quantity\nS,40\nM,90", "S;４０\nM;9,0E+01", ",S,M\nTotal,40,90"] {
        assert_eq!(read(text).map(|order| in_words(&order)), Ok(" S=40 M=90".to_owned()), "{text}");
    }
}

#[test]
fn counts_that_look_like_sizes_are_told_from_them() {
    let project = project_in(&["38", "40", "42", "08"]);
    for (text, expected) in [
        ("Colour,38,40\nnavy,40,42\nred,42,38", "navy 38=40 40=42; red 38=42 40=38"),
        ("Size,navy,red\n38,40,42\n40.0,42,38", "navy 38=40 40=42; red 38=42 40=38"),
        ("Colour,Qty,Size\nnavy,40,38\nnavy,42,8", "navy 38=40 08=42"),
        ("Colour,38,40,42\n101,1,2,3\n102,4,5,6", "101 38=1 40=2 42=3; 102 38=4 40=5 42=6"),
    ] {
        assert_eq!(read_pasted_order(text, &project).map(|order| in_words(&order)), Ok(expected.to_owned()), "{text}");
    }
    let error = read_pasted_order("38,42\n40,38", &project).unwrap_err();
    assert!(error.cause().starts_with("cell A1 could begin a row of sizes"), "{error}");
}

#[test]
fn what_is_wrong_or_ambiguous_is_named_with_its_cell() {
    for (text, cause) in [
        ("Colour,S,XXL\nnavy,4,5", r#"cell C1 names the size "XXL", which the pattern lacks"#),
        ("XS,S,M\n3,4,5", r#"cell A1 names the size "XS""#),
        ("Title\n\nSize,navy\nXS,3\nS,4\nM,5", r#"cell A4 names the size "XS""#),
        ("Colour,Size,Qty\nnavy,XS,1\nnavy,S,2\nred,M,3", r#"cell B2 names the size "XS""#),
        ("Colour,44,46\nnavy,1,2", r#"cell B1 names the size "44""#),
        ("Colour,S,M\nnavy,4,many", r#"cell C2 holds "many", which is no number"#),
        ("Colour,S,M\nnavy,4,12.375", r#"cell C2 holds "12.375", which is no number"#),
        ("Colour,S,M\nnavy,4,-5", r#"cell C2 holds "-5", which is no number"#),
        ("Colour\tS\tM\nnavy\t4.000\t5.000", "cell B2 holds 4.000, which could mean 4 or 4000"),
        ("Colour,S,M\nnavy,4,5\nred,1,1\nTotal,5,7", "cell C4 gives a total of 7, but its counts add up to 6"),
        ("Colour,S,M\nnavy,4,5\n,1,2", "cell A3 is among counts that have no colour"),
        ("Shop,Shade no 1 of 2,S,M\nYork,navy,4,5\nBath,red,1,2", "cell A2 or cell B2 could name the colour"),
        ("navy,S,4,7\nred,M,5,8", "cell C1 or cell D1 could give the quantity"),
        ("Colour,S,M\nnavy,4,2000000", "cell C2 orders more than 1000000 garments"),
        ("Colour,S,M\n\"navy,4,5", "the quotation mark that opens cell A2 is never closed"),
        ("Colour,S,M\nnavy,0,", "cell B1 names a size, but no garment is ordered"),
        ("", "no cell names a size"),
    ] {
        let error = read(text).map(|order| in_words(&order)).expect_err(text);
        assert!(error.cause().starts_with(cause), "{text}\n{error}");
    }
}

#[test]
fn what_is_assumed_is_said() {
    for (text, expected, warning) in [
        ("Colour,S,M\nnavy,\"1,200\",5", "navy S=1200 M=5", "cell B2 holds 1,200, which is read as 1200"),
        ("Colour\tS\tM\nnavy\t1.000\t5", "navy S=1000 M=5", "cell B2 holds 1.000, which is read as 1000"),
        ("Colour,S,M\nnavy,1,2\nNavy,3,", "navy S=4 M=2", "cell B3 is for a size and colour that came before"),
        (
            "Colour,S\nnavy,1\nred,2\nBoth,3",
            "navy S=1; red S=2; Both S=3",
            r#"cell A4 holds "Both", which is read as a"#,
        ),
        (
            "Size,navy,Cut qty +3%\nS,40,42\nM,1,2",
            "navy S=40 M=1; Cut qty +3% S=42 M=2",
            r#"cell C1 holds "Cut qty +3%""#,
        ),
        ("Colour,S,M\nnavy,1,2\nSigned,by post", "navy S=1 M=2", r#"cell B3 holds "by post", which is not read"#),
    ] {
        let order = read(text).unwrap();
        assert_eq!(in_words(&order), expected);
        assert!(matches!(&order.warnings[..], [only] if only.to_string().starts_with(warning)), "{:?}", order.warnings);
    }
}

#[test]
fn colours_keep_their_names_in_any_encoding() {
    let text = "Größe;grün;\"weiß; matt\";Total Eclipse;Colour 2\nS;1;2;3;4";
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, &encoding_rs::WINDOWS_1252.encode(text).0] {
        assert_eq!(in_words(&read(bytes).unwrap()), "grün S=1; weiß; matt S=2; Total Eclipse S=3; Colour 2 S=4");
    }
}

#[test]
fn a_workbook_gives_its_first_visible_sheet_with_sizes() {
    let workbook = |count: &str| {
        let sheets = r#"<workbook xmlns:r="r"><sheets><sheet name="Old" state="hidden" r:id="a"/>
            <sheet name="Cover" r:id="b"/><sheet name="May" r:id="c"/></sheets></workbook>"#;
        let links = r#"<Relationships><Relationship Id="b" Target="/xl/cover.xml"/>
            <Relationship Id="c" Target="may.xml"/></Relationships>"#;
        let shared = "<sst><si><t>S</t></si><si><r><t>na</t></r><r><t>vy</t></r><rPh><t>x</t></rPh></si></sst>";
        let may = format!(
            r#"<worksheet><sheetData><row r="3"><c r="AB3" t="s"><v>0</v></c><c t="inlineStr"><is><t>m</t></is></c></row>
            <row r="4" hidden="1"><c r="AA4" t="s"><v>1</v></c><c><v>4.0000000001E1</v></c><c>{count}</c></row></sheetData></worksheet>"#
        );
        zipped(&[
            ("xl/workbook.xml", sheets.as_bytes()),
            ("xl/_rels/workbook.xml.rels", links.as_bytes()),
            ("xl/sharedStrings.xml", shared.as_bytes()),
            ("xl/cover.xml", b"<worksheet/>"),
            ("xl/may.xml", may.as_bytes()),
        ])
    };
    let order = read(workbook("<f>9*10</f><v>90</v>")).unwrap();
    assert_eq!(in_words(&order), "navy S=40 M=90");
    assert!(order.warnings[0].to_string().starts_with(r#"cell AA4 of sheet "May" is hidden"#));
    for (count, shown) in [("<f>9*10</f>", "=9*10"), ("<v>1.125</v>", "1.125")] {
        let cause = format!(r#"cell AC4 of sheet "May" holds "{shown}", which is no number of garments"#);
        assert_eq!(read(workbook(count)).unwrap_err().cause(), cause);
    }
    assert_eq!(read(zipped(&[("content.xml", b"<a/>")])).unwrap_err().remedy(), xlsx::SAVE_AS);
}

#[test]
fn a_json_order_keeps_its_colours_as_written_and_its_limits_in_its_unit() {
    let text = r#"{"units": "yd", "sizes": [48, "50"], "demand": {"Red": [1, 2], "navy": [3, 0]}, "table_length": 10,
        "length_per_garment": [1, 2], "cost": {"per_length": 2, "per_lay": 5}}"#;
    let StatedOrder { plan, per_garment_mm, .. } = json::read_order(text).unwrap();
    assert_eq!((plan.colours, plan.ordered), (vec!["Red".into(), "navy".into()], vec![vec![1, 2], vec![3, 0]]));
    assert_eq!(plan.limits, Limits { table_mm: Some(9144.0), lay_cost: 5.0, ..Limits::NONE });
    assert_eq!(per_garment_mm, Some(vec![914.4, 1828.8]));
    for (right, wrong) in [("[3, 0]", "[3]"), ("[3, 0]", "[3, -1]"), ("table_length", "table"), ("\"50\"", "48")] {
        assert!(json::read_order(&text.replace(right, wrong)).is_err(), "{wrong}");
    }
}
