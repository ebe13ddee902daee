fn main() {
    llgen::build("src/select.ll");
}
