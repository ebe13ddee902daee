fn main() {
    llgen::build("src/python.ll");
}
