//! Gives the Windows executable its icon.

fn main() {
    println!("cargo::rerun-if-changed=assets/incertum.ico");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some()
        && let Err(cause) = winresource::WindowsResource::new().set_icon("assets/incertum.ico").compile()
    {
        println!("cargo::warning=the executable will have no icon: {cause}");
    }
}
