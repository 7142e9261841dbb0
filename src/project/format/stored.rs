//! Converts between a type of the file and the live type that it stands for.

use std::sync::Arc;

/// A type of the file.
pub(super) trait Stored: Sized {
    type Live;

    fn store(live: &Self::Live) -> Self;

    /// The error is a lower-case clause that says what is damaged.
    fn load(self) -> Result<Self::Live, String>;
}

/// Declares a struct of the file whose fields are those of a live struct, so a field that is added there and not here
/// does not compile. The fields named after `without` are not stored, and start at their defaults.
macro_rules! stored_struct {
    (
        $(#[$attribute:meta])* $name:ident for $($live:ident)::+ {
            $($(#[$field_attribute:meta])* $field:ident: $type:ty),+ $(,)?
        } $(without $($omitted:ident),+)?
    ) => {
        #[derive(Clone, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        $(#[$attribute])*
        pub(super) struct $name {
            $($(#[$field_attribute])* pub $field: $type),+
        }

        impl Stored for $name {
            type Live = $($live)::+;

            fn store(live: &Self::Live) -> Self {
                Self { $($field: Stored::store(&live.$field)),+ }
            }

            fn load(self) -> Result<Self::Live, String> {
                Ok(Self::Live { $($field: self.$field.load()?,)+ $($($omitted: Default::default()),+)? })
            }
        }
    };
}

/// Declares an enum of the file whose variants are those of a live enum. A variant may hold one named value.
macro_rules! stored_enum {
    ($name:ident for $live:ty { $($variant:ident $(($value:ident: $type:ty))?),+ $(,)? }) => {
        #[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        pub(super) enum $name {
            $($variant $(($type))?),+
        }

        impl Stored for $name {
            type Live = $live;

            fn store(live: &Self::Live) -> Self {
                match live {
                    $(Self::Live::$variant $(($value))? => Self::$variant $((Stored::store($value)))?),+
                }
            }

            fn load(self) -> Result<Self::Live, String> {
                Ok(match self {
                    $(Self::$variant $(($value))? => Self::Live::$variant $(($value.load()?))?),+
                })
            }
        }
    };
}

macro_rules! stored_as_they_are {
    ($($type:ty),+) => {$(
        impl Stored for $type {
            type Live = Self;

            fn store(live: &Self) -> Self {
                live.to_owned()
            }

            fn load(self) -> Result<Self, String> {
                Ok(self)
            }
        }
    )+};
}

pub(super) use {stored_enum, stored_struct};

stored_as_they_are!(bool, u32, u64, usize, f64, String, (String, String), [f64; 2]);

impl<T: Stored> Stored for Option<T> {
    type Live = Option<T::Live>;

    fn store(live: &Self::Live) -> Self {
        live.as_ref().map(T::store)
    }

    fn load(self) -> Result<Self::Live, String> {
        self.map(T::load).transpose()
    }
}

/// For a type that holds itself.
impl<T: Stored> Stored for Box<T> {
    type Live = T::Live;

    fn store(live: &Self::Live) -> Self {
        Self::new(T::store(live))
    }

    fn load(self) -> Result<Self::Live, String> {
        T::load(*self)
    }
}

impl<T: Stored> Stored for Vec<T> {
    type Live = Vec<T::Live>;

    fn store(live: &Self::Live) -> Self {
        live.iter().map(T::store).collect()
    }

    fn load(self) -> Result<Self::Live, String> {
        self.into_iter().map(T::load).collect()
    }
}

/// A value that undo steps share while the project is open.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub(super) struct Shared<T>(pub T);

impl<T: Stored> Stored for Shared<T> {
    type Live = Arc<T::Live>;

    fn store(live: &Self::Live) -> Self {
        Self(T::store(live))
    }

    fn load(self) -> Result<Self::Live, String> {
        self.0.load().map(Arc::new)
    }
}
