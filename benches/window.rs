fn main() {
    incertum::bench::window();
}
