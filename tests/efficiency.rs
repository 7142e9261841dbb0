//! Guards the search's quality on the sample shirt. With `--work` the results do not depend on the machine's speed.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// In percent, on the mean of three seeds.
fn efficiency(flags: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let result = folder.path().join("marker.json");
    let of_seed = |seed: u32| {
        let run = Command::new(env!("CARGO_BIN_EXE_incertum"))
            .arg("nest")
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/shirt.dxf"))
            .args(format!("--width 150cm --gap 2 --threads 2 --seed {seed} {flags} -o").split(' '))
            .arg(&result)
            .output()
            .unwrap();
        assert!(run.status.success(), "{run:?}");
        let json: Value = serde_json::from_slice(&std::fs::read(&result).unwrap()).unwrap();
        100.0 * json["solution"]["density"].as_f64().unwrap()
    };
    (1..=3).map(of_seed).sum::<f64>() / 3.0
}

/// Each floor lies about half a point under the usual result, which is twice what other seeds would change.
#[test]
fn the_sample_shirt_stays_as_efficient_under_each_rule() {
    for (flags, floor) in [
        ("--sizes S=1,M=2,L=1 --work 8", 86.6),
        ("--sizes S=1,M=2,L=1 --work 8 --direction free", 86.6),
        ("--sizes S=4,M=8,L=4 --work 8", 86.8),
    ] {
        let found = efficiency(flags);
        assert!(found > floor, "{flags}: {found:.2}");
    }
}
