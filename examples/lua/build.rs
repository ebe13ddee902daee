fn main() {
    llgen::build("src/lua.ll");
}
