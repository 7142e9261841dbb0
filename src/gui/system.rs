//! Says what the system lacks when the window cannot open.

use std::io::IsTerminal;
use std::panic::{self, AssertUnwindSafe};

use crate::diagnostics::panic_text;
use crate::model::{Error, ErrorKind};

const USE_NEST: &str = "`incertum nest FILE -o marker.svg`, which needs no window";
const DEBIAN_PACKAGES: &str = "libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 libgl1";

pub(super) fn explain_failure(run_window: impl FnOnce() -> eframe::Result) -> Result<(), Error> {
    // `winit` panics where the keyboard's library is missing, which is no bug to report.
    let lacks_library = |text: &str| text.starts_with("Library ") && text.contains("could not be loaded");
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !info.payload_as_str().is_some_and(lacks_library) {
            report(info);
        }
    }));
    let cause = match panic::catch_unwind(AssertUnwindSafe(run_window)) {
        Ok(Ok(())) => return Ok(()),
        Err(panic) if lacks_library(panic_text(&*panic)) => "the library libxkbcommon or its X11 part is missing",
        Err(panic) => panic::resume_unwind(panic),
        Ok(Err(eframe::Error::WinitEventLoop(fault))) if fault.to_string().contains("librar") => {
            "a library of the window system is missing"
        }
        Ok(Err(eframe::Error::WinitEventLoop(_))) => {
            return Err(ErrorKind::System.error("there is no display to open the window on", format!("Use {USE_NEST}")));
        }
        Ok(Err(eframe::Error::NoGlutinConfigs(..) | eframe::Error::Glutin(_) | eframe::Error::OpenGL(_))) => {
            "OpenGL is missing or too old"
        }
        Ok(Err(other)) => &other.to_string(),
    };
    let remedy = if cfg!(target_os = "linux") {
        format!("On Debian or Ubuntu run `sudo apt install {DEBIAN_PACKAGES}`; or use {USE_NEST}")
    } else {
        format!("Update the graphics driver, or use {USE_NEST}")
    };
    Err(ErrorKind::System.error(format!("the window cannot be opened: {cause}"), remedy))
}

/// Started from the desktop on Windows, the program has nowhere to print why it ends.
pub(super) fn tell_without_console(error: &Error) {
    if cfg!(windows) && !std::io::stderr().is_terminal() {
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Incertum");
        dialog.set_description(error.to_string()).show();
    }
}
