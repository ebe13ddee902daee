fn main() {
    llgen::build("src/schema.ll");
}
