#![ast]
#![states(p)]

pub file = #[state(p -> p)] "a";
