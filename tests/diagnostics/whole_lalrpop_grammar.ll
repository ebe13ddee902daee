grammar;

pub Sum: u32 = {
    <a:Sum> "+" "1" => a + 1,
    "1" => 1,
};
