pub file = "a" => A | #[recover];
