//! The refining search's constants.

pub fn env(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}
macro_rules! knobs { ($($name:ident = $value:expr;)*) => { $(pub static $name: std::sync::LazyLock<f64> = std::sync::LazyLock::new(|| env(stringify!($name), $value));)* } }
knobs! {
    NEAR_SAMPLES = 25.0;
    FAR_SAMPLES = 50.0;
    DESCENTS = 3.0;
    NEAR_REACH = 0.5;
    FIRST_STEP = 0.2;
    COARSE_STEP = 0.02;
    CONTACT = 0.01;
    POWER = 1.0;
    GROW_LEAST = 1.2;
    GROW_MOST = 2.0;
    DECAY = 0.95;
    STALE = 100.0;
    STRIKES = 3.0;
    FIRST_SHRINK = 0.02;
    LEAST_SHRINK = 0.003;
    FINISH_FROM = 0.7;
    FINISH_SHRINK = 0.001;
    FINISH_STALE = 100.0;
    FINISH_STRIKES = 3.0;
    MODE = 0.0;
}
