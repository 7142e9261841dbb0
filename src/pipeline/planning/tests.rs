use std::sync::Arc;
use std::time::Instant;

use super::*;
use crate::model::testing::{piece, reading_of, rectangle};
use crate::model::{
    Backing, Cancel, Colourway, Cut, CutPlan, Edit, FabricRule, LayId, Limits, Material, Order, OrderLine, Piece,
    Project, Quantity, Spreading, verify_plan,
};
use crate::pipeline::Settings;

/// A shell in two sizes with a pocket of no size, and a fusing in the larger size alone.
fn coat(colours: &[(&str, [u32; 2])], limits: Limits) -> Project {
    let cut = |piece: Piece, size: Option<&str>, material: &str| {
        let cuts = vec![Cut { material: Material::Named(material.into()), quantity: Quantity::plain(1) }];
        Piece { size: size.map(str::to_owned), cuts, ..piece }
    };
    let pieces = vec![
        cut(piece("Front", &[(0.0, 0.0), (500.0, 0.0), (0.0, 480.0)]), Some("S"), "Shell"),
        cut(piece("Front", &[(0.0, 0.0), (600.0, 0.0), (0.0, 490.0)]), Some("M"), "Shell"),
        cut(rectangle("Pocket", 90.0, 80.0), None, "Shell"),
        cut(rectangle("Stay", 200.0, 240.0), Some("M"), "Fusing"),
    ];
    let mut project = Project::of(vec![reading_of("coat.json", pieces)]).unwrap();
    let colourway = |(name, counts): &(&str, [u32; 2])| {
        let lines =
            project.garment_lines().into_iter().zip(*counts).map(|(line, garments)| OrderLine { garments, ..line });
        Colourway { name: (*name).into(), garments: Order { lines: lines.collect() } }
    };
    let mut edits = vec![Edit::SetOrder(colours.iter().map(colourway).collect())];
    for fabric in &project.fabrics {
        let is_one_colour = fabric.title() == Some("Fusing");
        edits.push(Edit::SetFabricRule(fabric.id, FabricRule::Width(1000.0)));
        edits.push(Edit::SetLimits(fabric.id, Limits { is_one_colour, ..limits.clone() }));
    }
    project.apply_all(edits).unwrap();
    project
}

fn usual_coat() -> Project {
    coat(
        &[("navy", [40, 90]), ("red", [21, 45])],
        Limits { table_mm: Some(1500.0), most_plies: 50, ..Limits::default() },
    )
}

fn planning(project: &Project) -> Planning {
    Planning {
        project: Arc::new(project.clone()),
        fabrics: project.fabrics_to_plan().iter().map(|fabric| fabric.id).collect(),
        settings: Settings { grid_cells: 300, ..Settings::default().with_work(0.6).with_threads(2) },
        is_by_area: false,
        cancel: Cancel::default(),
        started: Instant::now(),
    }
}

/// The plans as the project holds them afterwards, which have been verified.
fn adopt(project: &mut Project, planned: &Planned) -> Vec<CutPlan> {
    assert_eq!(planned.failures, []);
    project.apply_all(edits_to_adopt(project, planned.plans.iter().map(|it| (it.fabric, &it.plan)))).unwrap();
    let backing = |lay| Backing::Marker(Arc::new(project.job(lay)), lay.marker.clone().expect("a lay has no marker"));
    let plan = |fabric| project.cut_plan(fabric, project.lays_of(&fabric.material).map(|lay| (lay, backing(lay))));
    let plans: Vec<CutPlan> = project.fabrics.iter().map(plan).collect();
    plans.iter().for_each(|plan| verify_plan(plan).unwrap());
    plans
}

fn plan(project: &mut Project) -> Vec<CutPlan> {
    let planned = planning(project).run(&mut |_| ());
    adopt(project, &planned)
}

#[test]
fn every_material_gets_lays_whose_markers_fit_the_table() {
    let (mut project, mut states) = (usual_coat(), Vec::new());
    let planned = planning(&project).run(&mut |state| states.push(state));
    assert!(states[0].plans.len() == 2 && states[0].plans.iter().all(|it| !it.plan.is_measured()));
    let [shell, fusing] = adopt(&mut project, &planned).try_into().unwrap();
    assert_eq!((shell.ordered.clone(), fusing.ordered.clone()), (vec![vec![40, 90], vec![21, 45]], vec![vec![135]]));
    assert!(project.miscount_warnings().is_empty());
    for lay in &shell.lays {
        assert_eq!(lay.marker().unwrap().1.placements.len() as u64, 2 * lay.garments(), "a pocket for each front");
    }
    let FabricPlan { prospects, .. } = &planned.plans[0];
    assert!(prospects.lower_bound <= shell.cost() && prospects.lower_bound > 0.8 * shell.cost());
    for (_, other) in &prospects.others {
        verify_plan(other).unwrap();
    }
}

#[test]
fn real_lengths_show_that_a_fifth_garment_would_begin_a_row_of_its_own() {
    let mut project = Project::of(vec![reading_of("mat.json", vec![rectangle("Mat", 500.0, 490.0)])]).unwrap();
    let (fabric, line) = (project.fabrics[0].id, OrderLine { garments: 200, ..project.garment_lines().remove(0) });
    let limits = Limits { most_garments: Some(5), ..Limits::default() };
    let width = Edit::SetFabricRule(fabric, FabricRule::Width(1000.0));
    project.apply_all(vec![width, Edit::SetLimits(fabric, limits), Edit::SetGarments(line)]).unwrap();
    let garments_and_metres = |is_by_area| {
        let plan = Planning { is_by_area, ..planning(&project) }.run(&mut |_| ()).plans.remove(0).plan;
        (plan.lays[0].garments(), (plan.fabric_mm() / 1000.0).round())
    };
    assert_eq!([true, false].map(garments_and_metres), [(5, 62.0), (4, 52.0)]);
}

#[test]
fn planning_again_loses_nothing() {
    let mut project = usual_coat();
    let first = plan(&mut project)[0].cost();
    let again = Planning { settings: Settings::default().with_work(0.0), ..planning(&project) }.run(&mut |_| ());
    assert!(adopt(&mut project, &again)[0].cost() <= first + 1e-9);
}

#[test]
fn the_rest_is_planned_around_a_lay_that_the_user_has_set() {
    let mut project = usual_coat();
    let (shell, id) = (project.fabrics[0].clone(), LayId(plan(&mut project)[0].lays[0].number));
    let lines = project.columns_of(&shell).garments_of(&[2, 1]).lines;
    let mut edits: Vec<Edit> = lines.into_iter().map(|line| Edit::SetGarmentsOnLay(id, line)).collect();
    edits.extend([Edit::SetPliesIn(id, "navy".into(), 7), Edit::SetPliesIn(id, "red".into(), 3)]);
    project.apply_all(edits).unwrap();
    let own = plan(&mut project)[0].lays.iter().find(|lay| lay.number == id.0).cloned().unwrap();
    assert_eq!((own.ratio, own.plies), (vec![2, 1], vec![7, 3]));

    let before = project.lay(id).cloned();
    plan(&mut project);
    assert_eq!(project.lay(id), before.as_ref(), "a locked lay keeps its valid marker");

    let fewer = project.columns_of(&shell).garments_of(&[2, 0]).lines.into_iter();
    project.apply_all(fewer.map(|line| Edit::SetGarmentsOnLay(id, line)).collect()).unwrap();
    plan(&mut project);
    assert_eq!(project.lay(id).unwrap().marker.as_ref().unwrap().placements.len(), 4, "it is nested again");

    project.apply(Edit::SetPliesIn(id, "red".into(), 20)).unwrap();
    let planned = planning(&project).run(&mut |_| ());
    let cause = "material Shell: the locked lays cut 40 of size S in red, for an order of 21 with 5% over";
    assert_eq!((planned.failures[0].cause(), planned.plans.len()), (cause, 1));
}

#[test]
fn a_cancel_leaves_a_whole_plan() {
    for reports in [0, 1, 4] {
        let (mut project, mut seen) = (usual_coat(), 0);
        let planning = planning(&project);
        let planned = planning.run(&mut |_| {
            seen += 1;
            if seen > reports {
                planning.cancel.cancel();
            }
        });
        assert_eq!(adopt(&mut project, &planned).len(), 2);
    }
}

#[test]
fn limits_that_cannot_be_met_together_are_named() {
    for (limits, cause) in [
        (
            Limits { table_mm: Some(520.0), ..Limits::default() },
            "material Shell: one garment of size S needs 500 mm and an end loss of 40 mm, on a table of 520 mm",
        ),
        (
            Limits { least_plies: 10, ..Limits::default() },
            "material Shell: size S needs 4 garments, with 5% over, which no lays of 10 to 100 plies can cut",
        ),
    ] {
        let planned = planning(&coat(&[("navy", [4, 0])], limits)).run(&mut |_| ());
        assert_eq!(Vec::from_iter(planned.failures.iter().map(|error| error.cause())), [cause]);
    }
}

#[test]
fn face_to_face_is_planned_in_pairs_of_plies_and_a_tube_in_half_as_many() {
    let planned = |spreading| {
        let limits = Limits { most_plies: 21, over: Some(0.0), most_garments: Some(4), ..Limits::default() };
        let mut project = coat(&[("navy", [40, 80]), ("red", [7, 0])], limits);
        project.apply(Edit::SetFabricRule(project.fabrics[0].id, FabricRule::Spreading(spreading))).unwrap();
        let shell = plan(&mut project).remove(0);
        assert!(project.miscount_warnings().is_empty());
        shell
    };
    let (face_to_face, tubular) = (planned(Spreading::FaceToFace), planned(Spreading::Tubular));
    assert!(face_to_face.lays.iter().flat_map(|lay| &lay.plies).all(|plies| plies % 2 == 0));
    assert_eq!((face_to_face.extra(), tubular.extra()), (1, 0));
    assert_eq!(tubular.lays.iter().map(|lay| lay.all_plies()).max(), Some(10));
}
