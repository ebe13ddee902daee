//! The memory that scans take. It is the peak of the process, so no other test may be in this file.
#![cfg(target_os = "linux")]

fn peak_bytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM:")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap() * 1024
}

#[test]
fn a_scan_keeps_no_memo_for_each_operator_level() {
    let (list, nested) = (format!("[{}]\n", "a,".repeat(50_000)), "(".repeat(100_000));
    let before = peak_bytes();
    assert!(python::parse_module(&list).is_ok());
    let for_list = (peak_bytes() - before) / list.len();
    assert!(python::parse_module(&nested).is_err());
    let for_nested = (peak_bytes() - before) / nested.len();
    assert!(for_list < 550 && for_nested < 1_200, "{for_list} and {for_nested} bytes for each byte");
}
