fn main() {
    llgen::build("src/json.ll");
}
