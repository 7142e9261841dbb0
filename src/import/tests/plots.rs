//! HP-GL plots and cutter files.

use super::*;
use crate::model::{NotchKind, verify};

/// A frame of 800 by 300 mm round a rectangle and a triangle, with a header, labels, an arrow and a slit.
pub(super) const PLOT: &str = "\x1b.(;IN;CO\"a; comment\";SP1;\n\
    PU0,0;EA32000,12000;PU0,12100;LBWidth: 30 cm\x03;\n\
    PU0,0;PD8000,0,8000,200,8004,200,8004,0,16000,0;PU;PD16000,12000,0,12000,0,0;\n\
    PU4000,6000;PD12000,6000;PU11800,6100;PD12000,6000;PU11800,5900;PD12000,6000;\n\
    PU2000,2000;LBStyle 7\r\nBack\r\n42\x03;PU3000,9000;CI400;\n\
    PU16000,0;PR;PD16000,0,-16000,12000,0,-12000;PA;\n\
    PU17000,2000;LBStyle 7\r\nGusset\r\n44\x03;SP0;PG;\n";

/// The same pieces in tenths of a millimetre, with a slit notch, a drill hole, a cut-out and an open cut.
pub(super) const CUT: &str = "H1*G71*M70*M20*Trial W=32CM*\n\
    N1*X500Y500M31*S:XL-A M:Trial N:Back part*X900Y500M31*X1000Y1000*M43*\n\
    X2000Y1000*M14*X2500Y1000*X2500Y1500*X2000Y1000*M15*X1000Y2000*M14*X2000Y2000*M15*\n\
    X0Y0*M14*X2000Y0*M19*X2000Y50*M15*X2000Y0*M14*X4000Y0*X4000Y3000*X0Y3000*X0Y0*X30Y0*M15*\n\
    N2*M31*X4200Y500*Gusset*X4000Y0*B*X8000Y0*X4000Y3000*X4000Y0*A*M0*\n";

fn titles(job: &Job) -> Vec<String> {
    job.pieces.iter().map(Piece::title).collect()
}

#[test]
fn a_framed_plot_opens_as_its_marker_with_names_grain_and_notches() {
    let Opened { job, marker, .. } = read_with(PLOT, |_| {});
    let marker = marker.unwrap();
    assert_eq!((areas(&job), job.fabric.width, marker.length), (vec![120_000.0, 60_000.0], 300.0, 800.0));
    assert_eq!((titles(&job), verify(&job, &marker)), (vec!["Back 42".into(), "Gusset 44".into()], Ok(())));
    let back = &job.pieces[0];
    assert_eq!((notches(back), back.marks.notches[0].depth), (vec![(200.05, 0.0)], Some(5.0)));
    assert_eq!(
        (places(back.marks.grain.map(|grain| grain.to)), back.marks.inner_lines.len()),
        (vec![(300.0, 150.0)], 1)
    );
    assert_warns(&job, "width of 300 mm was taken from its frame");
    assert!(job.questions.is_empty());
}

#[test]
fn a_cutter_file_gives_what_its_knife_and_drill_do() {
    let Opened { job, marker, .. } = read_with(CUT, |_| {});
    assert_eq!((areas(&job), titles(&job)), (vec![120_000.0, 60_000.0], vec!["Back part XL".into(), "Gusset".into()]));
    assert_eq!((job.fabric.width, verify(&job, &marker.unwrap())), (320.0, Ok(())));
    let marks = &job.pieces[0].marks;
    assert_eq!((notches(&job.pieces[0]), marks.notches[0].kind), (vec![(200.0, 0.0)], NotchKind::Slit));
    assert_eq!((places(marks.drill_holes.iter().map(|hole| hole.at)), marks.cut_outs.len()), (vec![(100.0, 100.0)], 1));
    assert_eq!(
        marks.open_cuts.iter().map(|cut| places(cut.clone())).collect::<Vec<_>>(),
        [[(100.0, 200.0), (200.0, 200.0)]]
    );
    assert_warns(&job, "taken from its header");
}

#[test]
fn a_cutter_files_unit_follows_its_code() {
    for (code, side_mm) in [("", 254.0), ("G70*", 25.4), ("G71*", 100.0)] {
        let job = read(format!("H1*{code}N1*X0Y0*M14*X1000Y0*X1000Y1000*X0Y1000*X0Y0*M15*M0*"));
        assert_eq!(extent(&job.pieces[0])[1], (side_mm, side_mm));
        assert_warns(&job, "taken from the extent of its pieces");
    }
}

#[test]
fn a_damaged_cutter_file_is_refused_or_loses_its_piece() {
    assert_says(&refusal(CUT.replace("M0*", "")), "cut short");
    assert_says(&refusal(CUT.replace("X8000Y0", "X80?0Y0")), "\"X80?0Y0\", which is no cutter's code");
    assert_eq!(lost_pieces(&read(CUT.replace("X4000Y0*A", "X4000Y200*A"))), ["outline at (600, 150)"]);
}

#[test]
fn a_path_that_runs_on_into_the_next_piece_gives_both() {
    let job = read("H1*G71*X2000Y0*M14*X2000Y2000*X0Y2000*X0Y0*X2000Y0*X5000Y0*X5000Y2000*X2000Y0*M15*M0*");
    assert_eq!(areas(&job), [40_000.0, 30_000.0]);
}

#[test]
fn a_piece_in_a_cut_out_makes_it_a_hole() {
    let square =
        |from: u32, to: u32| format!("X{from}Y{from}*B*X{to}Y{from}*X{to}Y{to}*X{from}Y{to}*X{from}Y{from}*A*");
    let file = format!("H1*G71*N1*{}{}N2*{}M0*", square(0, 4000), square(1000, 3000), square(1500, 2500));
    let Opened { job, marker, .. } = read_with(file, |_| {});
    assert_eq!(job.pieces.iter().map(|piece| piece.area().round()).collect::<Vec<_>>(), [120_000.0, 10_000.0]);
    assert_eq!(verify(&job, &marker.unwrap()), Ok(()));
}

#[test]
fn loose_pieces_and_a_rectangle_with_a_sew_line_are_no_marker() {
    let apart = "IN;PU0,0;EA16000,8000;PU400,400;EA15600,7600;PU900,900;LBCut 1 pair\x03;";
    for (file, wanted) in
        [(apart.to_owned(), &[80_000.0][..]), (format!("{apart}PU30000,0;EA34000,4000;"), &[80_000.0, 10_000.0])]
    {
        let Opened { job, marker, .. } = read_with(file, |_| {});
        assert_eq!((&areas(&job)[..], quantity(&job.pieces[0]), marker), (wanted, [1, 1], None));
    }
}

#[test]
fn a_pattern_that_names_a_fabrics_width_keeps_its_quantities() {
    let file = "IN;PU0,0;EA16000,8000;PU900,900;LBCut 1 pair\x03;PU17000,0;EA24000,8000;PU0,9000;LBWidth 30 cm\x03;";
    let Opened { job, marker, .. } = read_with(file, |_| {});
    assert_eq!((quantity(&job.pieces[0]), marker), ([1, 1], None));
}

#[test]
fn arcs_scales_and_encoded_lines_are_drawn_at_their_size() {
    let half_disc = std::f64::consts::FRAC_PI_2 * 1e4;
    for (commands, area) in [
        ("PU4000,0;PD;AA0,0,180;PD4000,0;", half_disc),
        ("PU4000,0;PD;AR-4000,0,-180;PD4000,0;", half_disc),
        ("PU4000,0;PD;AT0,4000,-4000,0;PD4000,0;", half_disc),
        ("PU0,0;PD;BZ0,8000,8000,8000,8000,0;PD0,0;", 24_000.0),
        ("IP0,0,8000,4000;SC0,10,0,10;PU0,0;ER10,10;", 20_000.0),
        ("SC0,40,0,40,2;PU0 0;PD200 0 200+100 0 100 0 0;", 20_000.0),
        ("PU0,0;PM0;PD8000,0,8000,4000;PM2;EP;", 10_000.0),
        // From (0, 0) by (8000, 0), (0, 4000) and (-8000, -4000).
        ("PE7<=__?Sn__?Yf@Sn@Yf;", 10_000.0),
    ] {
        assert_near(only_piece(format!("IN;SP1;{commands}")).area() / area, 1.0, 0.003);
    }
}

#[test]
fn a_plot_is_held_to_the_limits() {
    assert_says(&refusal("IN;PU0,0;PD99999999999999,0;"), "more than 1000 km");
    assert_says(&refusal("IN;PU0,0;PD1.2.3,0;"), "in place of its numbers");
    let square = |index| format!("PU{},0;ER800,800;", 900 * index);
    assert_says(&refusal(format!("IN;{}", (0..20_001).map(square).collect::<String>())), "more than 20000 pieces");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (file, words) in [
        (&b"\xdc\x54\xef\x12<?xml version=\"1.0\"?><MARKER><OPTITEX>15</OPTITEX>"[..], "an Optitex marker"),
        (br#"{"pattern": {"panels": {}}}"#, "a GarmentCode specification"),
        (b"<pattern><version>0.6</version><unit>cm</unit></pattern>", "a Valentina or Seamly2D pattern"),
        (b"G04 top*%FSLAX26Y26*%%MOMM*%", "circuit board"),
        (b"\x89PNG\r\n", "a PNG picture"),
        (b"Instructions for the coat", "it is not a DXF"),
    ] {
        assert_says(&refusal(file), words);
    }
    let by_name = read_bytes("coat.MDL", b"\x01\x02", &ImportOptions::default()).unwrap_err();
    assert_says(&by_name.to_string(), "a Lectra Modaris pattern, which is not read. Export the pattern");
}
