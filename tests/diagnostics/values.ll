token N: u8 = r"[0-9]" { 1 };
pub a: u8 = "(" ")";
pub b: u8 = x:(N | "!" "!") { 1 };
pub c: u8 = (x:N)* self:N y:N y:N { 1 };
pub d = x:N (N { 2 });
