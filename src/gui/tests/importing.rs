use std::sync::Arc;

use super::*;

/// A closed DXF polyline.
fn polyline(layer: &str, corners: &[(i32, i32)]) -> String {
    let corners: String = corners.iter().map(|(x, y)| format!("10\n{x}\n20\n{y}\n")).collect();
    format!("0\nLWPOLYLINE\n8\n{layer}\n70\n1\n{corners}")
}

fn square(layer: &str, corner: i32, side: i32) -> String {
    let far = corner + side;
    polyline(layer, &[(corner, corner), (far, corner), (far, far), (corner, far)])
}

/// A plain DXF that states no unit.
fn drawing(entities: &[String]) -> String {
    format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", entities.concat())
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|cause| cause.to_string())
    }
}

#[test]
fn the_preview_lists_what_is_skipped_and_offers_layers_holes_and_units() {
    let stray = "0\nLINE\n8\nShell\n10\n-500\n20\n0\n11\n-400\n21\n0\n".to_owned();
    let dxf = drawing(&[square("Shell", 0, 400), square("Shell", 100, 100), square("Frame", 900, 300), stray]);
    let folder = folder_with(&[("panel.dxf", &dxf)]);
    let mut window = Window::open(folder.path(), &["panel.dxf"]);
    assert!(window.job().pieces.is_empty(), "a file that leaves doubt waits in the preview");
    assert!(window.shows("2 PIECES FOUND") && window.shows("SKIPPED") && window.shows("400 × 400 mm"));
    window.click("Only Shell");
    window.click("Closed lines inside a piece are holes");
    assert!(window.shows("1 PIECE FOUND"));
    window.click("Import");
    assert_eq!((window.job().pieces.len(), window.job().pieces[0].area()), (1, 150_000.0));

    assert!(window.job().unit_assumed && window.shows("Drawn in"));
    window.enter("Fabric width", "5m");
    window.click("Drawn in cm");
    assert_eq!((window.job().pieces[0].area(), window.job().fabric.width), (15_000_000.0, 5000.0));
    assert!(!window.job().unit_assumed && !window.shows("Drawn in"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.job().pieces[0].area(), 150_000.0);
}

#[test]
fn dropped_files_join_the_job_and_each_material_gets_a_lay() {
    let lining = r#"{"units": "cm", "pieces": [{"name": "facing", "material": "Lining", "points": [[0, 0], [30, 0], [0, 20]]}]}"#;
    let folder = folder_with(&[("a.json", lining), ("b.json", lining), ("bad.json", "{")]);
    let mut window = Window::open(folder.path(), &[]);
    let (sample, drop_on) = (window.project().clone(), |window: &mut Window, names: &[&str]| {
        let files = names.iter().map(|name| Arc::new(Dropped(folder.path().join(name))) as _);
        window.harness.input_mut().dropped_files.extend(files);
        window.settle();
    });
    drop_on(&mut window, &["bad.json"]);
    assert!(window.shows("bad.json: ") && !window.is_enabled("Import"));
    window.click("Cancel");
    assert_eq!(*window.project(), sample);

    drop_on(&mut window, &["a.json", "b.json"]);
    window.click("Add to this project");
    assert_eq!(window.project().pieces().count(), sample.pieces().count() + 2);
    window.click("Show Lining");
    assert_eq!((window.nest().placements.len(), window.job().pieces.last().unwrap().area()), (2, 30_000.0));
}

#[test]
fn a_marker_that_lacks_a_lost_piece_is_exported_only_if_the_user_says_so() {
    let job = r#"{"units": "mm", "width": 500, "pieces": [{"name": "good", "points": [[0, 0], [300, 0], [0, 200]]},
        {"name": "flat", "points": [[0, 0], [100, 0], [200, 0]]}]}"#;
    let folder = folder_with(&[("job.json", job)]);
    let mut window = Window::open(folder.path(), &["job.json"]);
    window.click("Import");
    window.nest();
    assert!(window.shows("Lacks 1 piece") && window.shows("\"flat\"") && !window.shows("Verified"));
    window.press(Modifiers::COMMAND, Key::E);
    window.click("Cancel");
    assert!(!window.shows("File name"));
    window.press(Modifiers::COMMAND, Key::E);
    window.click("Export anyway");
    assert!(window.choose_file("rest.svg").exists());
}

#[test]
fn the_fold_is_picked_once_for_every_size() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let half = |size: &str, scale: f64| crate::model::Piece {
        size: Some(size.into()),
        fold_missing: true,
        ..crate::model::testing::piece("Back", &[(0., 0.), (600. * scale, 0.), (500. * scale, 200.), (0., 250.)])
    };
    let reading = crate::model::testing::reading_of("back.dxf", vec![half("S", 1.0), half("M", 1.1)]);
    let saved = crate::project::Saved { project: Project::of(vec![reading]).unwrap(), ..Default::default() };
    let opened = crate::gui::opened::Opened::new(saved, crate::project::Document::new);
    crate::gui::apply::replace_document(window.workspace(), *opened);
    window.nest();
    assert!(window.shows("Has a half piece") && !window.shows("Verified"));
    window.click("Pick the fold of Back S");
    window.click_at(window.rect_of("The half piece").left_center() + egui::vec2(15.0, 0.0));
    window.click("Unfold");
    let sizes: Vec<_> = window.project().pieces().map(|piece| piece.outline.bounds().size().x_y()).collect();
    assert!(
        sizes
            .iter()
            .zip([1200.0, 1320.0])
            .all(|(size, length)| (size.0 - length).abs() + (size.1 - 250.0).abs() < 1e-6),
        "{sizes:?}"
    );
    assert!(window.marker().is_none() && !window.shows("Pick the fold"));
}
