//! Remembers a stage's last value, and what it was computed from.

use std::time::Instant;

use super::run::Run;
use super::{Budget, Event, Stage};
use crate::model::{Error, WarningKind};

/// A stage's value, with a lower-case clause that says so if it did less than was asked.
pub(super) struct Computed<V> {
    pub value: V,
    pub shortfall: Option<String>,
}

impl<V> Computed<V> {
    pub fn whole(value: V) -> Self {
        Self { value, shortfall: None }
    }
}

struct Entry<K, V> {
    key: K,
    computed: Computed<V>,
    /// The allowance of time under which it was computed.
    allowance: (Budget, f64),
}

pub(super) struct Slot<K, V> {
    entry: Option<Entry<K, V>>,
    /// Changes whenever the value does. The next stage puts it in its key.
    pub version: u64,
}

impl<K, V> Default for Slot<K, V> {
    fn default() -> Self {
        Self { entry: None, version: 0 }
    }
}

impl<K: PartialEq, V: Clone> Slot<K, V> {
    /// The stage's value, computed unless the last one still holds. One that fell short for lack of time
    /// holds only while the time allowed is the same, and one cut short by a cancel is never kept.
    pub fn get(
        &mut self,
        run: &mut Run,
        stage: Stage,
        key: K,
        compute: impl FnOnce(&mut Run) -> Result<Computed<V>, Error>,
    ) -> Result<V, Error> {
        let (started, allowance) = (Instant::now(), (run.settings.budget, run.opus_share()));
        run.sink.emit(Event::Started(stage));
        let holds = |entry: &Entry<K, V>| {
            entry.key == key && (entry.computed.shortfall.is_none() || entry.allowance == allowance)
        };
        let kept = self.entry.take().filter(holds);
        let reused = kept.is_some();
        let entry = match kept {
            Some(entry) => entry,
            None => {
                self.version += 1;
                Entry { computed: compute(run)?, key, allowance }
            }
        };
        let value = entry.computed.value.clone();
        if reused || !run.stop.cancel.is_cancelled() {
            if let Some(shortfall) = &entry.computed.shortfall {
                run.sink.emit(Event::Note(WarningKind::Curtailed.warning(shortfall.as_str())));
            }
            self.entry = Some(entry);
        }
        run.finish(stage, started.elapsed(), reused);
        Ok(value)
    }
}
