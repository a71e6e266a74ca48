pub fn braille(_: &crate::figure::Figure, _: usize) -> String {
    String::new()
}
