//! When a file was written, for the formats that must say so.

use std::time::{SystemTime, UNIX_EPOCH};

/// In UTC.
pub(super) struct Date {
    /// As day-month-year.
    pub day: String,
    pub hour: u64,
    pub minute: u64,
}

impl Date {
    /// `SOURCE_DATE_EPOCH` stands in for the clock where a file must repeat exactly.
    pub fn now() -> Self {
        let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse::<u32>().ok());
        let clock = || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
        Self::of(fixed.map_or_else(clock, u64::from))
    }

    fn of(seconds: u64) -> Self {
        let (mut days, mut year, mut month) = (seconds / 86_400, 1970_u64, 0);
        loop {
            let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
            let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
            if days < length {
                let day = format!("{:02}-{:02}-{year}", days + 1, month + 1);
                return Self { day, hour: seconds / 3600 % 24, minute: seconds / 60 % 60 };
            }
            (days, year, month) = (days - length, year + u64::from(month == 11), (month + 1) % 12);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_leap_day_is_counted() {
        let date = super::Date::of(1_709_251_140);
        assert_eq!((date.day.as_str(), date.hour, date.minute), ("29-02-2024", 23, 59));
    }
}
