#![tree]

#[errors]
extern char {
    "a" = 'a';
    ";" = ';';
}

pub items: usize = items:item* { items.len() };
item = "a" ";" | #[recover] {};
