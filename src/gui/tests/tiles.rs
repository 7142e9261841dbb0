use super::*;

/// Two pages that overlap by an inch, and each show part of a trapezium.
fn tiled_pdf() -> String {
    let page = |number: u32, left: i32| {
        let content = format!("1 0 0 1 {left} 0 cm 72 72 m 936 72 l 792 432 l 72 432 l s");
        let stream = format!("<</Length {}>>\nstream\n{content}\nendstream", content.len());
        let page = format!("<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents {} 0 R>>", number + 1);
        format!("{number} 0 obj\n{page}\nendobj\n{} 0 obj\n{stream}\nendobj\n", number + 1)
    };
    let tree =
        "1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n2 0 obj\n<</Type/Pages/Count 2/Kids[3 0 R 5 0 R]>>\nendobj\n";
    format!("%PDF-1.7\n{tree}{}{}trailer\n<</Root 1 0 R>>\n%%EOF\n", page(3, 0), page(5, -540))
}

#[test]
fn the_preview_proposes_a_grid_of_tiles_and_takes_corrections() {
    let folder = folder_with(&[("tiled.pdf", &tiled_pdf())]);
    let mut window = Window::open(folder.path(), &["tiled.pdf"]);
    assert!(window.shows("1 PIECE FOUND"));
    window.click("Join pages as tiles");
    assert!(window.shows("2 PIECES FOUND"));
    window.click("Join pages as tiles");
    window.enter("Pages that are tiles", "1-3");
    assert!(window.shows("it has no page 3"));
    window.enter("Pages that are tiles", "1-2");
    window.enter("Overlap down tiles", "5");
    window.click("Import");
    let tiles = window.project().styles[0].source.as_ref().unwrap().options.tiles.as_ref().unwrap();
    assert_eq!((tiles.to_string().as_str(), window.job().pieces.len()), ("1-2:2:25.4/5", 1));
}
