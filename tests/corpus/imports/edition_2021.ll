// `gen` is a keyword from 2024 on, and `if let` then drops its temporaries before `else`.
pub is_borrowed: bool = "x" {
    let gen = std::cell::RefCell::new(None::<u8>);
    let is_borrowed = if let Some(_) = *gen.borrow() { false } else { gen.try_borrow_mut().is_err() };
    is_borrowed
};
