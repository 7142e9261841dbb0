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
            .args(format!("--width 150cm --gap 2 --threads 2 --work 4 --seed {seed} {flags} -o").split(' '))
            .arg(&result)
            .output()
            .unwrap();
        assert!(run.status.success(), "{run:?}");
        let json: Value = serde_json::from_slice(&std::fs::read(&result).unwrap()).unwrap();
        100.0 * json["solution"]["density"].as_f64().unwrap()
    };
    (1..=3).map(of_seed).sum::<f64>() / 3.0
}

/// Each floor lies about half a point under the present result. The last order is one that can lie symmetric.
#[test]
fn the_sample_shirt_stays_as_efficient_under_each_rule() {
    for (flags, floor) in
        [("--sizes S=1,M=2,L=1", 86.0), ("--sizes S=1,M=2,L=1 --direction free", 85.9), ("--sizes M=4", 86.3)]
    {
        let found = efficiency(flags);
        assert!(found > floor, "{flags}: {found:.2}");
    }
}
