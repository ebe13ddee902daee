fn main() {
    llgen::build("src/template.ll");
}
