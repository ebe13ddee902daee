fn main() {
    llgen::build("src/ini.ll");
}
