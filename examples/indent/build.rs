fn main() {
    llgen::build("src/indent.ll");
}
