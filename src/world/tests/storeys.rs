//! What `check` says of storeys and slopes.

use super::compile;
use crate::testing::Plan;

fn report(plan: &Plan) -> String {
    compile(&plan.text()).report.to_string()
}

fn can_finish(plan: Plan, exit: &str) -> bool {
    let report = report(&plan.start(0.5, 0.5, 0.0).things(&format!("Exit({exit})")));
    assert!(report.is_empty() || report.contains("this exit cannot be reached"), "{report}");
    report.is_empty()
}

fn ramp(rise: f64) -> String {
    format!("Open(slope: (towards: East, rise: {rise}))")
}

#[test]
fn a_storey_is_reached_by_a_ramp_a_lift_or_a_portal_and_not_from_underneath() {
    let under_a_bridge = |tile: &str| Plan::new(&[".?..#"]).tile('?', tile).storey(1.0, &["  ..#"]);
    let exit = "at: (3.5, 0.5), storey: 1";
    assert!(can_finish(under_a_bridge(&ramp(1.0)), exit));
    assert!(can_finish(under_a_bridge("Open(lift: (to: 1))"), exit));
    assert!(!can_finish(under_a_bridge("Open()"), exit));
    assert!(!can_finish(under_a_bridge(&ramp(0.3)), exit));
    assert!(!can_finish(under_a_bridge("Open(slope: (towards: West, rise: 1))"), exit));
    let portal = "portals: [(from: (cell: (4, 0), face: West), to: (cell: (4, 0), face: West, storey: 1))]";
    assert!(can_finish(under_a_bridge("Open()").with(portal), exit));
}

#[test]
fn a_slope_that_is_too_steep_leads_down_but_not_up() {
    let hill = |low: f64, rise: f64| {
        let slope = format!("Open(floor_height: {low}, slope: (towards: East, rise: {rise}))");
        let floors = [low, low + rise].map(|floor| format!("Open(floor_height: {floor})"));
        Plan::new(&["a?b"]).tile('?', &slope).tile('a', &floors[0]).tile('b', &floors[1])
    };
    assert!(!can_finish(hill(0.0, 2.0), "at: (2.9, 0.5)"));
    assert!(can_finish(hill(2.0, -2.0), "at: (2.9, 0.5)"));
}

#[test]
fn one_drops_through_a_space_jumps_a_gap_and_is_stopped_by_a_slab_or_an_upstairs_door() {
    let upstairs = |row: &str| Plan::new(&["........"]).storey(1.2, &[row]).tile('G', "Door(key: Gold)").start_on(1);
    assert!(can_finish(upstairs("....... "), "at: (0.5, 0.5)"));
    assert!(!can_finish(upstairs("........"), "at: (0.5, 0.5)"));
    assert!(can_finish(upstairs(".. ....."), "at: (7.5, 0.5), storey: 1"));
    assert!(!can_finish(upstairs("..     ."), "at: (7.5, 0.5), storey: 1"));
    assert!(!can_finish(upstairs("..G....."), "at: (7.5, 0.5), storey: 1"));
}

#[test]
fn each_mistake_in_a_storey_or_a_slope_is_named() {
    let plan = || Plan::new(&["...", "..."]).storey(1.2, &["..."]).start(0.5, 0.5, 0.0);
    for (plan, complaint) in [
        (plan().start_on(2), "the level has no storey 2"),
        (plan().things("Exit(at: (1, 1), storey: 7)"), "the level has no storey 7"),
        (plan().things("Exit(at: (1.5, 1.5), storey: 1)"), "over a space of its storey"),
        (plan().start(0.5, 1.5, 0.0).start_on(1), "starts over a space, and falls"),
        (plan().storey(0.5, &["."]), "is below the one before it"),
        (plan().storey(99.0, &["."]), "`base` must be from -64 to 64"),
        (plan().storey(2.4, &["", ".?"]), "unknown tile '?'"),
        (plan().tile('s', "Open(thickness: 0)"), "`thickness` must be from 0.02 to 64"),
        (plan().tile('s', "Open(slope: (towards: East, rise: NaN))"), "`rise` must be a finite number"),
        (plan().tile('s', "Open(slope: (towards: East, rise: 1), lift: (to: 1))"), "a lift cannot slope"),
        (plan().tile('s', "Open(ceiling_slope: (towards: East, rise: 1))"), "no `ceiling` to slope"),
        (plan().tile('s', &ramp(2.0)).storey(1.2, &["s"]).storey(2.0, &["."]), "a slope cuts through"),
        ((0..64).fold(plan(), |plan, _| plan.storey(2.0, &["."])), "65 storeys, over the limit of 64"),
    ] {
        assert!(report(&plan).contains(complaint), "no `{complaint}` in:\n{}", report(&plan));
    }
}

#[test]
fn version_1_is_told_of_each_field_that_needs_version_2() {
    for (tile, more) in [
        ("slope: (towards: East, rise: 1)", ""),
        ("thickness: 1", ""),
        ("", r#"storeys: [(base: 1, map: ["."])]"#),
        ("", "things: [Exit(at: (0.5, 0.5), storey: 1)]"),
    ] {
        let text =
            format!(r#"(version: 1, legend: {{'.': Open({tile})}}, map: ["."], player: (at: (0.5, 0.5)), {more})"#);
        assert!(compile(&text).report.to_string().contains("write `version: 2`"), "{text}");
    }
}
