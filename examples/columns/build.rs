fn main() {
    llgen::build("src/columns.ll");
}
