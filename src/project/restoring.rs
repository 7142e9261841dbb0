//! Takes one lay back to how it was, as when the user returns to an earlier run.

use crate::model::{Edit, FabricRule, LayId, Project};

/// The edits that give the lay the marker, pins, garments and rules that it had `then`. The order is changed only if no
/// other lay follows it.
pub(crate) fn edits_to_restore(id: LayId, then: &Project, now: &Project) -> Vec<Edit> {
    let then = &on_present_cloth(id, then, now).unwrap_or_else(|| then.clone());
    let (Some(earlier), Some(lay)) = (then.lay(id), now.lay(id)) else { return Vec::new() };
    let (fabric, rules_now) = (then.fabric_of(earlier), now.fabric_of(lay).rules());
    let rules = fabric.rules().into_iter().filter(|rule| !rules_now.contains(rule));
    let mut edits: Vec<Edit> = rules.map(|rule| Edit::SetFabricRule(lay.fabric, rule)).collect();

    let (garments, garments_now) = (then.garments_on(earlier), now.garments_on(lay));
    let may_change_order =
        now.colours.is_empty() && now.lays.iter().all(|other| other.ratio.is_none() == (other.id == id));
    let follows_again = earlier.ratio.is_none() && lay.plies() == 1 && garments == now.current_order();
    edits.extend(follows_again.then_some(Edit::FollowOrder(id, true)));
    for mut line in garments_now.lines {
        let count = garments.garments_like(&line);
        if count != line.garments && !follows_again {
            line.garments = count;
            edits.push(if may_change_order { Edit::SetGarments(line) } else { Edit::SetGarmentsOnLay(id, line) });
        }
    }

    for piece in then.job(earlier).pieces.iter().filter_map(|piece| then.piece(piece.id)) {
        let Some(present) = now.piece(piece.id).filter(|present| present.outline == piece.outline) else { continue };
        if present.rules != piece.rules {
            edits.push(Edit::SetPieceRules(piece.id, piece.rules.clone()));
        }
        if present.cuts != piece.cuts {
            edits.push(Edit::SetCuts(piece.id, piece.cuts.clone()));
        }
    }
    edits.push(Edit::SetPins(id, earlier.pins.clone()));
    edits.extend(earlier.marker.clone().map(|marker| Edit::SetMarker(id, marker)));
    edits
}

/// Flaws and sheets describe real cloth, so they stay as they are now. A roll gets back the stock that it had.
fn on_present_cloth(id: LayId, then: &Project, now: &Project) -> Option<Project> {
    let (earlier, present) = (then.fabric_of(then.lay(id)?), now.fabric_of(now.lay(id)?));
    let mut rules = vec![FabricRule::Flaws(present.flaw_corners())];
    if !earlier.stock.is_empty() && !present.stock.is_empty() {
        rules.push(FabricRule::Stock(present.stock.clone()));
    }
    rules.retain(|rule| !earlier.rules().contains(rule));
    let mut project = then.clone();
    project.apply_all(rules.into_iter().map(|rule| Edit::SetFabricRule(earlier.id, rule)).collect()).ok()?;
    Some(project)
}
