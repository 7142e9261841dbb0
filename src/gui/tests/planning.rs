use super::*;
use crate::model::{CutPlan, LayId, verify_plan};

const BAGS: &str = r#"{"units": "mm", "width": 1000, "pieces": [
    {"name": "Side", "size": "S", "quantity": 2, "points": [[0, 0], [500, 0], [0, 400]]},
    {"name": "Side", "size": "M", "quantity": 2, "points": [[0, 0], [600, 0], [0, 450]]}]}"#;

impl Window {
    fn cut_plan(&self) -> CutPlan {
        self.harness.state().workspace.state().cut_plan(&self.project().fabrics[0]).expect("there is no plan")
    }

    fn ordered(&self) -> Vec<(String, Vec<u32>)> {
        let plan = self.project().cut_plan(&self.project().fabrics[0], []);
        plan.colours.into_iter().zip(plan.ordered).collect()
    }

    fn paste(&mut self, cells: &str) {
        self.harness.event(Event::Paste(cells.to_owned()));
        self.settle();
    }

    fn plan(&mut self) -> CutPlan {
        self.set_work(0.3);
        self.click("Plan");
        self.wait_until("the planning ended", |app| !app.workspace.planner.is_running());
        assert_eq!(verify_plan(&self.cut_plan()), Ok(()));
        self.cut_plan()
    }
}

fn colour(name: &str, counts: &[u32]) -> (String, Vec<u32>) {
    (name.to_owned(), counts.to_vec())
}

#[test]
fn an_order_is_typed_pasted_or_read() {
    let folder =
        folder_with(&[("bags.json", BAGS), ("order.csv", "sand,m,7\nsand,S,2"), ("bad.csv", ",S,XL\nred,1,2")]);
    let mut window = Window::open(folder.path(), &["bags.json"]);
    window.click("Cut plan");
    window.enter("Name of colour 1", "navy");
    window.enter("Size S in navy", "40");
    window.click("Add a colour");
    window.enter("Size M in Colour 2", "9");
    assert_eq!(window.ordered(), [colour("navy", &[40, 1]), colour("Colour 2", &[0, 9])]);

    window.type_into("Size M in navy", "3");
    window.paste("11\n12\n");
    assert_eq!(window.ordered(), [colour("navy", &[40, 11]), colour("Colour 2", &[0, 12])]);
    window.paste("\tred\tblue\ns\t1\t2\nm\t3\t4\n");
    assert_eq!(window.ordered(), [colour("red", &[1, 3]), colour("blue", &[2, 4])]);
    window.click("Remove red");
    window.click("Read a file…");
    window.choose_file("bad.csv");
    assert!(window.shows("cell C1 names the size") && window.ordered() == [colour("blue", &[2, 4])]);
    window.click("Read a file…");
    window.choose_file("order.csv");
    assert_eq!(window.ordered(), [colour("sand", &[2, 7])]);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.ordered(), [colour("blue", &[2, 4])]);
}

#[test]
fn a_plan_is_made_changed_planned_around_saved_and_exported() {
    let folder = folder_with(&[("bags.json", BAGS)]);
    let mut window = Window::open(folder.path(), &["bags.json"]);
    window.click("Cut plan");
    window.paste("\tS\tM\nnavy\t40\t90\nred\t20\t45");
    window.enter("Table of No material", "2");
    window.enter("Tolerance over of No material", "none");
    let before = window.project().clone();
    let plan = window.plan();
    assert!(window.shows("Plan verified") && (plan.limits.table_mm, plan.limits.over) == (Some(2000.0), None));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.project(), before, "planning is one step");
    window.press(Modifiers::COMMAND, Key::Y);

    for (field, count) in [("Size S on lay 1", "1"), ("Size M on lay 1", "1"), ("Plies of navy on lay 1", "3")] {
        window.enter(field, count);
    }
    assert!(window.shows("The plan does not hold") && window.project().lay(LayId(1)).unwrap().is_kept());
    window.click_all(&["Export the plan", "CSV for a spreadsheet…"]);
    assert!(window.shows("plan again") && !window.shows("File name"));
    let around = window.plan();
    assert_eq!((&around.lays[0].ratio[..], around.lays[0].plies[0]), (&[1, 1][..], 3));

    window.click_all(&["Export the plan", "CSV for a spreadsheet…"]);
    assert!(std::fs::read_to_string(window.choose_file("plan.csv")).unwrap().contains(r#",1,"navy",3,1,1,"#));
    window.press(Modifiers::COMMAND, Key::S);
    window.choose_file("job.ron");
    let reopened = Window::open(folder.path(), &["job.ron"]);
    assert_eq!((reopened.cut_plan().cost(), &reopened.project().lays), (around.cost(), &window.project().lays));
}

#[test]
fn stop_keeps_a_whole_plan_and_an_edit_ends_the_planning() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.click_all(&["Samples", "Order for the shirt"]);
    window.enter("Time to plan", "3600");
    window.click("Plan");
    window.wait_until("a plan came", |app| app.workspace.project().lays.iter().all(|lay| lay.ratio.is_some()));
    window.click("Stop");
    window.wait_until("the planning ended", |app| !app.workspace.planner.is_running());
    assert_eq!((verify_plan(&window.cut_plan()), window.cut_plan().all_ordered()), (Ok(()), 540));

    window.click("Plan");
    window.enter("Size S in Navy", "41");
    assert!(window.shows("The edit has ended the planning") && window.ordered()[0].1[0] == 41);
}
